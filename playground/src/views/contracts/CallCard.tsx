import type { ReactNode } from 'react'
import { maxUint256 } from 'viem'
import { titleOf } from '../../lib/abiItem.ts'
import type { DeployedContract } from '../../lib/contract.ts'
import { amountText } from '../../lib/format.ts'
import { KeptScope, useKept } from '../../lib/kept.tsx'
import { feeToken } from '../../network/devnet.ts'
import { writeFeeToken } from '../../network/feeTokens.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { type EvmPlace, evmPlaces } from '../../network/places.ts'
import { giveFeeTokens } from '../../network/samples.ts'
import { FunctionSelect } from '../../parts/FunctionSelect.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Select } from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { CallForm } from './CallForm.tsx'
import { callablesOf } from './callables.ts'
import { isIsmpApp, stake } from './ismpFees.ts'
import type { CallTarget } from './useCallTarget.ts'

export function CallCard({ target }: { target: CallTarget }): ReactNode {
  const { all, contract, place, isThere, choose } = target
  if (!contract)
    return (
      <Card title="Call">
        <p className="muted">What you deploy can be called here.</p>
      </Card>
    )
  const { name, address } = contract
  return (
    <Card title="Call">
      <div className="fields">
        <Select
          label="Contract"
          options={all.map((one) => (one.address === address ? contract : one))}
          value={contract}
          onChange={(chosen) => choose(place, chosen.address)}
          nameOf={(one) => `${one.name} ${one.address.slice(0, 8)}`}
        />
        <Select
          label="Chain"
          options={evmPlaces}
          value={place}
          onChange={(chosen) => choose(chosen, address)}
          nameOf={(one) => one.name}
        />
      </div>
      <HexValue value={address} />
      {isThere ? (
        // By name, so that a new deployment of it finds the forms as they were.
        <KeptScope name={`call/${name}`}>
          <Functions contract={contract} place={place} />
        </KeptScope>
      ) : (
        <Notice>
          {name} is not on {place.name}. Deploy it there, or choose another chain.
        </Notice>
      )}
    </Card>
  )
}

type Target = { contract: DeployedContract; place: EvmPlace }

function Functions(target: Target): ReactNode {
  const options = callablesOf(target.contract.abi)
  const [title, setTitle] = useKept<string>('function')
  const item = options.find((option) => titleOf(option) === title) ?? options[0]
  if (!item) return <p className="muted">It has no functions.</p>
  return (
    <>
      <FunctionSelect options={options} value={item} onChange={(one) => setTitle(titleOf(one))} />
      <KeptScope name={titleOf(item)}>
        <CallForm item={item} {...target} />
      </KeptScope>
      {isIsmpApp(target.contract) && <FeeTokenTools {...target} />}
    </>
  )
}

function FeeTokenTools({ contract: { name, address }, place: { chain } }: Target): ReactNode {
  const withWallet = useWithWallet()
  const task = useTask({ subject: `${chain.id}/${address}` })
  const gift = amountText(stake, feeToken)
  async function approve(): Promise<string> {
    await withWallet(chain, (wallet) => writeFeeToken(wallet, 'approve', [address, maxUint256]))
    return `${name} may now spend your ${feeToken.symbol} on ${chain.name}.`
  }
  async function give(): Promise<string> {
    await giveFeeTokens(chain, address, stake)
    return `${name} has ${gift} more on ${chain.name}.`
  }
  return (
    <>
      <small>
        An ISMP app pays its fees in {feeToken.symbol}: its own, or yours. A call from here first
        allows it what that call needs.
      </small>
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
