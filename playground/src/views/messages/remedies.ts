import {
  claimIsmpTimeout,
  deliverIsmpMessage,
  depositYar,
  fundIsmpMessage,
  type IsmpMessage,
  type IsmpMessageStatus,
  type MessageStatus,
  setYarAllowance,
  type YarMessageStatus,
} from 'crossyard'
import { type Address, type Chain, isAddressEqual } from 'viem'
import { InputError } from '../../lib/errors.ts'
import { amountText } from '../../lib/format.ts'
import { planPayment, readUncredited } from '../../network/deposits.ts'
import { devnet, feeUnitOf, para, testClient, yar } from '../../network/devnet.ts'
import { feeNeed } from '../../network/feeTokens.ts'
import { accountName, assertFunds } from '../../network/funds.ts'
import type { WithWallet } from '../../network/hooks.ts'
import { chainOf } from '../../network/places.ts'

/** `run` says what it did, unless the message's status shows that at once. */
type Remedy = {
  kind: string
  label: string
  run(withWallet: WithWallet): Promise<string> | Promise<void>
}

type Advice = { remedies: Remedy[]; note?: string }

/** What `owner` can do for a message that waits. */
export async function adviseOn(status: MessageStatus, owner: Address): Promise<Advice> {
  const { message, waitingFor: wait } = status
  if (wait?.reason === 'deposit') return adviseTopUp(wait, owner, chainOf(message.sourceChainId))
  if (wait && 'blockNumber' in wait && wait.reason !== 'prunedState')
    return { remedies: wait.chainId === para.id ? [] : [mineTo(wait.chainId, wait.blockNumber)] }
  return { remedies: status.protocol === 'yar' ? yarRemedies(status) : ismpRemedies(status) }
}

function mineTo(chainId: number, height: bigint): Remedy {
  const chain = chainOf(chainId)
  return {
    kind: 'mine',
    label: `Mine ${chain.name} to block ${height}`,
    async run() {
      const head = await devnet.client(chainId).getBlockNumber({ cacheTime: 0 })
      if (head < height) await testClient(chain).mine({ blocks: Number(height - head) })
    },
  }
}

async function adviseTopUp(
  { payer, shortBy }: { payer: Address; shortBy: bigint },
  owner: Address,
  source: Chain,
): Promise<Advice> {
  const uncredited = await readUncredited(payer)
  if (uncredited >= shortBy)
    return {
      remedies: [],
      note: `A top-up of ${amountText(uncredited, yar.nativeCurrency)} is on its way.`,
    }
  const need = await planPayment(owner, shortBy - uncredited, source)
  if (!need)
    return {
      remedies: [],
      note: `${accountName(owner)} has that much on no chain. Under Wallet, use the Faucet, or Deposit from several chains.`,
    }
  const { chain, amount } = need
  const payment = `${amountText(amount, chain.nativeCurrency)} on ${chain.name}`
  const topUp: Remedy = {
    kind: 'topUp',
    label: 'Top up the deposit',
    async run(withWallet) {
      await withWallet(chain, (wallet) => depositYar(wallet, { amount, to: payer }))
      return `Paid in ${payment}. The YAR relayer credits it once its block is final.`
    },
  }
  return { remedies: [topUp], note: `A top-up takes ${payment} from ${accountName(owner)}.` }
}

function yarRemedies({ message, waitingFor: lack }: YarMessageStatus): Remedy[] {
  switch (lack?.reason) {
    case 'allowance':
      return [
        {
          kind: 'approve',
          label: 'Approve the app',
          run: (withWallet) =>
            withWallet(chainOf(message.sourceChainId), async (wallet) => {
              if (!isAddressEqual(wallet.account.address, lack.payer))
                throw new InputError(
                  `Only the payer can approve. Switch to ${accountName(lack.payer)} under Wallet.`,
                )
              await setYarAllowance(wallet, { spender: lack.spender, amount: lack.required })
              return 'Approved. The YAR relayer tells the hub once that block is final.'
            }),
        },
      ]
    case 'relayerCoin':
      return [
        {
          kind: 'faucet',
          label: 'Give the relayer coin',
          run: () => devnet.faucet(lack.relayer, { chainId: lack.chainId }),
        },
      ]
    default:
      return []
  }
}

/** Raises the relayer's fee. */
export function fund(withWallet: WithWallet, message: IsmpMessage, amount: bigint): Promise<void> {
  const chain = chainOf(message.sourceChainId)
  return withWallet(chain, async (wallet) => {
    await assertFunds(wallet.account.address, [feeNeed(chain, amount)])
    await fundIsmpMessage(wallet, { message, amount })
  })
}

function ismpRemedies({ message, waitingFor }: IsmpMessageStatus): Remedy[] {
  switch (waitingFor?.reason) {
    case undefined:
      return []
    case 'timeoutClaim':
      return [
        {
          kind: 'claim',
          label: 'Claim the timeout',
          async run(withWallet) {
            const source = chainOf(message.sourceChainId)
            await withWallet(source, (wallet) => claimIsmpTimeout(wallet, { message }))
          },
        },
      ]
    case 'unprofitable': {
      const amount = waitingFor.shortfall
      const label = `Add ${amountText(amount, feeUnitOf(message.sourceChainId))}`
      return [
        { kind: 'fund', label, run: (withWallet) => fund(withWallet, message, amount) },
        deliverYourself(message),
      ]
    }
    case 'consensusUpdate':
    case 'hubDelivery':
    case 'delivery':
    case 'moduleDelivery':
      return [deliverYourself(message)]
    case 'challengePeriod':
      return [skipTo(waitingFor.until, 'Skip the challenge period')]
    case 'frozen':
    case 'clientExpired': {
      const { chainId, on } = waitingFor
      const run = (): Promise<void> => devnet.ismp.restoreConsensus({ chainId, on })
      return [{ kind: 'restore', label: 'Restore the client', run }]
    }
    default: {
      const { timeoutTimestamp } = message.kind === 'postResponse' ? message : message.request
      return timeoutTimestamp === 0n ? [] : [skipTo(timeoutTimestamp, 'Skip to the deadline')]
    }
  }
}

function deliverYourself(message: IsmpMessage): Remedy {
  // The answer to a GET goes back to its source.
  const chainId = message.kind === 'getRequest' ? undefined : message.targetChainId
  return {
    kind: 'deliver',
    label: 'Deliver it yourself',
    async run(withWallet) {
      const chain = chainOf(chainId ?? message.sourceChainId)
      await withWallet(chain, (wallet) => deliverIsmpMessage(wallet, { message }))
    },
  }
}

function skipTo(time: bigint, label: string): Remedy {
  return {
    kind: label,
    label,
    async run() {
      const now = await devnet.now()
      if (now < time) await devnet.increaseTime(time - now)
    },
  }
}
