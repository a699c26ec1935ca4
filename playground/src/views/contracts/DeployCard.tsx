import { Rocket } from 'lucide-react'
import type { ReactNode } from 'react'
import { type Address, toHex } from 'viem'
import { constructorOf } from '../../lib/contract.ts'
import { InputError } from '../../lib/errors.ts'
import { amountText } from '../../lib/format.ts'
import { parseInteger } from '../../lib/inputs.ts'
import { useKept } from '../../lib/kept.tsx'
import { missingLinks } from '../../lib/link.ts'
import { entry } from '../../lib/solidity.ts'
import { useDeployments } from '../../network/deployments.ts'
import { alpha, feeToken } from '../../network/devnet.ts'
import { useAddress } from '../../network/hooks.ts'
import { type EvmPlace, evmPlaces } from '../../network/places.ts'
import { AbiFields, useAbiForm } from '../../parts/AbiFields.tsx'
import {
  AmountInput,
  Checkbox,
  Select,
  TextInput,
  useAmountField,
  useField,
} from '../../ui/fields.tsx'
import { Card } from '../../ui/layout.tsx'
import { Outcome, type Report, type Task, TaskButton, useTask } from '../../ui/task.tsx'
import { deploy, type Order } from './deploy.ts'
import { isIsmpApp, stake } from './ismpFees.ts'
import { suggestions } from './suggestions.ts'
import { useTransact } from './transact.ts'
import { type Build, type Builds, idOf, pick } from './useBuilds.ts'
import type { Source } from './useSource.ts'

export const deployCardId = 'deploy'

type DeployCardProps = {
  source: Source
  builds: Builds
  onDeployed(place: EvmPlace, address: Address): void
}

export function DeployCard(props: DeployCardProps): ReactNode {
  const { all, chosen, choose } = props.builds
  const task = useTask({ name: 'deploy', subject: props.source.text })
  const nameOf = (build: Build | undefined): string => {
    if (!build) return 'Choose an artifact'
    const hasTwin = all.some((other) => other !== build && other.name === build.name)
    const name = (hasTwin && build.file && build.fullName) || build.name
    return build.file ? `${name} (${build.file})` : name
  }
  return (
    <div id={deployCardId} tabIndex={-1}>
      <Card title="Deploy" lead="CREATE2 gives it one address on every chain.">
        {!chosen && <p className="muted">Compile the source or load an artifact first.</p>}
        {all.length > 0 && (
          <Select
            label="Contract to deploy"
            options={chosen ? all : [undefined, ...all]}
            value={chosen}
            onChange={(build) => build && choose(build)}
            nameOf={nameOf}
          />
        )}
        {chosen && <DeployForm {...props} build={chosen} task={task} />}
        <Outcome task={task} />
      </Card>
    </div>
  )
}

/** Its coin differs from chain to chain. */
const anyCoin = { symbol: 'coin', decimals: 18 }

function DeployForm(props: DeployCardProps & { build: Build; task: Task }): ReactNode {
  const { source, builds, build, task, onDeployed } = props
  const account = useAddress()
  const transact = useTransact()
  const deployed = useDeployments()
  const { inputs, stateMutability } = constructorOf(build)
  const form = useAbiForm(inputs, suggestions(alpha, account))
  // Artifacts are linked with artifacts, and the editor's contracts with each other.
  const kin = builds.all.filter(({ file }) => !file === !build.file)
  const missing = missingLinks(build, kin)
  const libraries = useAbiForm(
    missing.map(({ name }) => ({ name: `Library ${name}`, type: 'address' })),
    (parameter) => deployed.find(({ name }) => `Library ${name}` === parameter.name)?.address,
  )
  const coin = useAmountField('0', anyCoin, 'coin')
  const saltField = useField('1', (text) => toHex(parseInteger(text), { size: 32 }), 'salt')
  const [places, setPlaces] = useKept('chains', evmPlaces.slice(0, 2))
  const [hasStake, setStake] = useKept('stake', true)
  const isPayable = stateMutability === 'payable'
  const [args, salt, value] = [form.args, saltField.value, isPayable ? coin.value : 0n]

  /** What is in the editor is what is deployed, however it has changed since it was compiled. */
  async function current(): Promise<Pick<Order, 'contract' | 'known' | 'sources'>> {
    if (build.file) return { contract: build, known: kin }
    const { contracts } = builds.compilation ?? (await builds.compile())
    const contract = pick(contracts, idOf(build))
    if (!contract)
      throw new InputError(
        'Nothing was deployed: the source as it is gives no contract. See why above.',
      )
    const isRenamed = contract.name !== build.name && contracts.length > 1
    if (isRenamed || !hasSameForm(contract, build))
      throw new InputError(
        'Nothing was deployed: your edits have changed this form. Check it, and deploy again.',
      )
    return { contract, known: contracts, sources: { [entry]: source.text } }
  }

  const job =
    args &&
    libraries.args &&
    salt &&
    value !== undefined &&
    places.length > 0 &&
    (async (): Promise<Report> => {
      const addresses = Object.fromEntries(
        missing.map(({ placeholder }, index) => [placeholder, libraries.args?.[index] as Address]),
      )
      const order = { ...(await current()), addresses, args, value, salt, places, hasStake }
      return deploy(order, { account, transact, onDeployed })
    })

  return (
    <>
      <AbiFields {...libraries} />
      {missing.length > 0 && (
        <small>Or load a library's artifact too, and it is deployed first.</small>
      )}
      <AbiFields {...form} />
      {isPayable && (
        <AmountInput
          label="Coin for the constructor"
          field={coin}
          hint="On each chain, in its own coin"
        />
      )}
      <TextInput
        label="Salt"
        field={saltField}
        hint="In the constructor, msg.sender is the CREATE2 deployer: pass an owner in."
      />
      <fieldset>
        <legend>Chains</legend>
        {evmPlaces.map((place) => (
          <Checkbox
            key={place.key}
            isChecked={places.includes(place)}
            onChange={(isOn) =>
              setPlaces(evmPlaces.filter((one) => (one === place ? isOn : places.includes(one))))
            }
          >
            {place.name}
          </Checkbox>
        ))}
      </fieldset>
      {isIsmpApp(build) && (
        <Checkbox isChecked={hasStake} onChange={setStake}>
          Give it {amountText(stake, feeToken)} on each, for fees of its own
        </Checkbox>
      )}
      <TaskButton task={task} job={job} variant="primary" icon={Rocket}>
        Deploy
      </TaskButton>
    </>
  )
}

function hasSameForm(one: Build, other: Build): boolean {
  return JSON.stringify(constructorOf(one)) === JSON.stringify(constructorOf(other))
}
