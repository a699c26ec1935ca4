import type { DevnetChain } from 'crossyard/devnet'
import { type ReactNode, useState } from 'react'
import { type AbiFunction, maxUint256, parseUnits } from 'viem'
import { functionsOf, isRead } from '../../lib/abiForm.ts'
import type { DeployedContract } from '../../lib/contract.ts'
import { useStore } from '../../lib/store.ts'
import { deployments } from '../../network/deployments.ts'
import { alpha, chains, devnet, feeToken } from '../../network/devnet.ts'
import { writeFeeToken } from '../../network/feeTokens.ts'
import { useRead, useWithWallet } from '../../network/hooks.ts'
import { ChainSelect } from '../../parts/ChainSelect.tsx'
import { FunctionSelect } from '../../parts/FunctionSelect.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Select } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { CallForm } from './CallForm.tsx'

export function CallCard(): ReactNode {
  const all = useStore(deployments)
  const [newest] = all
  return (
    <Card title="Call">
      {newest ? (
        // A new deployment becomes the chosen one.
        <Chooser key={newest.address} all={all} initial={newest} />
      ) : (
        <p className="muted">What you deploy can be called here.</p>
      )}
    </Card>
  )
}

function Chooser({
  all,
  initial,
}: {
  all: DeployedContract[]
  initial: DeployedContract
}): ReactNode {
  const [address, setAddress] = useState(initial.address)
  const [chain, setChain] = useState<DevnetChain>(alpha)
  const contract = all.find((one) => one.address === address) ?? initial
  const { data: isMissing } = useRead('lacksCode', [chain, address], async () => {
    return !(await devnet.client(chain.id).getCode({ address }))
  })
  return (
    <>
      <div className="fields">
        <Select
          label="Contract"
          options={all}
          value={contract}
          onChange={(chosen) => setAddress(chosen.address)}
          nameOf={(one) => `${one.name} ${one.address.slice(0, 8)}`}
        />
        <ChainSelect options={chains} value={chain} onChange={setChain} />
      </div>
      <HexValue value={address} />
      {isMissing ? (
        <Notice>
          {contract.name} is not on {chain.name}. Deploy it there, or choose another chain.
        </Notice>
      ) : (
        <Functions key={address} contract={contract} chain={chain} />
      )}
    </>
  )
}

type Target = { contract: DeployedContract; chain: DevnetChain }

function Functions(target: Target): ReactNode {
  const options = functionsOf(target.contract.abi).toSorted((a, b) => +isRead(a) - +isRead(b))
  const [chosen, setChosen] = useState<AbiFunction>()
  const item = options.find((option) => option === chosen) ?? options[0]
  if (!item) return <p className="muted">It has no functions.</p>
  return (
    <>
      <FunctionSelect options={options} value={item} onChange={setChosen} />
      <CallForm key={`${options.indexOf(item)}/${target.chain.id}`} item={item} {...target} />
      {options.some(({ name }) => name === 'onAccept') && <FeeTokenTools {...target} />}
    </>
  )
}

/** An ISMP app pays the host in the fee token: the caller's, or its own. */
function FeeTokenTools({ contract: { name, address }, chain }: Target): ReactNode {
  const withWallet = useWithWallet()
  const task = useTask()
  async function approve(): Promise<string> {
    await withWallet(chain, (wallet) => writeFeeToken(wallet, 'approve', [address, maxUint256]))
    return `${name} may now spend your ${feeToken.symbol} on ${chain.name}.`
  }
  async function give(): Promise<string> {
    const amount = parseUnits('100', feeToken.decimals)
    await withWallet(chain, (wallet) => writeFeeToken(wallet, 'transfer', [address, amount]))
    return `${name} has 100 ${feeToken.symbol} more on ${chain.name}.`
  }
  return (
    <>
      <small>An ISMP app pays its fees in {feeToken.symbol}: yours, or its own.</small>
      <div className="row">
        <TaskButton task={task} job={approve}>
          Let it spend mine
        </TaskButton>
        <TaskButton task={task} job={give}>
          Give it 100
        </TaskButton>
      </div>
      <Outcome task={task} />
    </>
  )
}
