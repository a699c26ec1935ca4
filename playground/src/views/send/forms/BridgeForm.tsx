import { getYarBridgedToken } from 'crossyard'
import type { DevnetChain } from 'crossyard/devnet'
import { type ReactNode, useState } from 'react'
import { type Address, erc20Abi, zeroAddress } from 'viem'
import { shorten } from '../../../lib/format.ts'
import { complete } from '../../../lib/inputs.ts'
import { deployments } from '../../../network/deployments.ts'
import { chains, devnet, yarFeeToken } from '../../../network/devnet.ts'
import { useAddress, useRead } from '../../../network/hooks.ts'
import { AddressInput, useAddressField } from '../../../parts/AddressInput.tsx'
import { amountText } from '../../../parts/Amount.tsx'
import { AmountInput, Select, useAmountField } from '../../../ui/fields.tsx'
import { Composer } from '../Composer.tsx'
import { bridgeDraft, type Token } from '../drafts/bridge.ts'
import { useEnds } from './shared.tsx'

type Holding = Token & { name: string; balance: bigint }

/** What `owner` holds on a chain: its coin, and known tokens from there and from other chains. */
async function readHoldings(chain: DevnetChain, owner: Address): Promise<Holding[]> {
  const client = devnet.client(chain.id)
  const tokens = [chain.contracts.yarFeeToken, ...deployments.get()].map(({ address }) => address)

  async function read(home: DevnetChain, token: Address): Promise<Holding> {
    if (home === chain && token === zeroAddress) {
      const balance = await client.getBalance({ address: owner })
      return { ...chain.nativeCurrency, address: token, name: 'native coin', balance }
    }
    const address =
      home === chain ? token : await getYarBridgedToken(client, { homeChain: home, token })
    const erc20 = { address, abi: erc20Abi }
    const balance = await client.readContract({
      ...erc20,
      functionName: 'balanceOf',
      args: [owner],
    })
    const symbol = await client.readContract({ ...erc20, functionName: 'symbol' })
    const decimals = await client.readContract({ ...erc20, functionName: 'decimals' })
    return { address, symbol, decimals, balance, name: `from ${home.name}, ${shorten(address)}` }
  }

  const homes = [chain, ...chains.filter((other) => other !== chain)]
  const reads = homes.flatMap((home) => [...tokens, zeroAddress].map((token) => read(home, token)))
  // Not every deployed contract is a token, and a stand-in exists only after a first transfer.
  const results = await Promise.allSettled(reads)
  return results.flatMap((result) => (result.status === 'fulfilled' ? result.value : []))
}

export function BridgeForm(): ReactNode {
  const [ends, endsFields] = useEnds()
  const from = ends.from as DevnetChain
  const owner = useAddress()
  const holdings = useRead('holdings', [from, owner], () => readHoldings(from, owner))
  const options = holdings.data ?? []
  const [chosen, setChosen] = useState<Address>()
  const token = options.find(({ address }) => address === chosen) ?? options[0]
  const amount = useAmountField('100', token ?? yarFeeToken)
  const recipient = useAddressField(owner)
  const bridging = complete({ ...ends, token, amount: amount.value, recipient: recipient.value })

  return (
    <Composer
      title="Token bridge"
      lead="The bridge locks a token on its home chain, and mints a stand-in for it on the other."
      draft={bridging && !holdings.isPlaceholderData ? bridgeDraft(bridging) : undefined}
    >
      {endsFields}
      {token && (
        <Select
          label="Token"
          options={options}
          value={token}
          onChange={({ address }) => setChosen(address)}
          nameOf={({ symbol, name }) => `${symbol} (${name})`}
        />
      )}
      <AmountInput
        label="Amount"
        field={amount}
        hint={token && `You hold ${amountText(token.balance, token)}`}
      />
      <AddressInput label="Recipient" field={recipient} />
    </Composer>
  )
}
