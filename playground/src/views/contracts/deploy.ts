import { type Address, concat, encodeAbiParameters, type Hex, zeroHash } from 'viem'
import { sendTransaction } from 'viem/actions'
import { toCodable } from '../../lib/abiItem.ts'
import {
  type Contract,
  constructorOf,
  type Deployment,
  planDeployment,
} from '../../lib/contract.ts'
import { InputError } from '../../lib/errors.ts'
import { formatList, shorten } from '../../lib/format.ts'
import { link, missingLinks } from '../../lib/link.ts'
import { alpha, devnet } from '../../network/devnet.ts'
import { assertFunds } from '../../network/funds.ts'
import type { EvmPlace } from '../../network/places.ts'
import { giveFeeTokens } from '../../network/samples.ts'
import type { Report } from '../../ui/task.tsx'
import { isIsmpApp, stake } from './ismpFees.ts'
import { reportRefusal } from './refusal.tsx'
import type { Transact } from './transact.ts'

const deployer = alpha.contracts.create2Deployer.address

export type Order = {
  contract: Contract
  /** Where its libraries are looked for. */
  known: readonly Contract[]
  /** Of the others, by placeholder. */
  addresses: Record<string, Address>
  args: readonly unknown[]
  value: bigint
  salt: Hex
  places: EvmPlace[]
  /** Whether an ISMP app gets fee tokens. */
  hasStake: boolean
  sources?: Record<string, string> | undefined
}

type Step = Deployment & { contract: Contract; initCode: Hex; value: bigint }

type User = {
  account: Address
  transact: Transact
  onDeployed(place: EvmPlace, address: Address): void
}

function toStep(contract: Contract, args: readonly unknown[], value: bigint, salt: Hex): Step {
  const encoded = encodeAbiParameters(constructorOf(contract).inputs.map(toCodable), args)
  const initCode = concat([contract.bytecode, encoded])
  return { ...planDeployment(deployer, initCode, salt), contract, initCode, value }
}

/** The same on every chain. A library has no salt, so that all its callers share it. */
function plan(order: Order): { libraries: Step[]; main: Step } {
  const { contract, known, addresses, args, value, salt } = order
  const libraries = new Map<Address, Step>()
  function place(library: Contract): Address {
    const step = toStep(library, [], 0n, zeroHash)
    libraries.set(step.address, step)
    return step.address
  }
  const main = toStep(link(contract, { known, addresses, place }), args, value, salt)
  return { libraries: [...libraries.values()], main }
}

async function hasCode({ chain }: EvmPlace, address: Address): Promise<boolean> {
  return (await devnet.client(chain.id).getCode({ address })) !== undefined
}

async function assertLibraries({ contract, known, addresses, places }: Order): Promise<void> {
  for (const { name, placeholder } of missingLinks(contract, known))
    for (const place of places)
      if (!(await hasCode(place, addresses[placeholder] as Address)))
        throw new InputError(`${place.name} has no code at the address of ${name}.`)
}

/** Why the constructor would fail. The deployer hides that, and a plain creation tells. */
function findRefusal(
  { contract, initCode, value }: Step,
  place: EvmPlace,
): Promise<Report | undefined> {
  const refuser = { name: `The constructor of ${contract.name}`, abi: contract.abi, place }
  const stateOverride = [{ address: deployer, balance: value }]
  return devnet
    .client(place.chain.id)
    .call({ account: deployer, data: initCode, value, stateOverride })
    .then(
      () => undefined,
      (error) => reportRefusal(refuser, error),
    )
}

/** Deploys to each chain that lacks the contract, and names it on all. */
export async function deploy(
  order: Order,
  { account, transact, onDeployed }: User,
): Promise<Report> {
  const { places, value, sources, contract } = order
  const { libraries, main } = plan(order)
  const lacking: EvmPlace[] = []
  for (const place of places) if (!(await hasCode(place, main.address))) lacking.push(place)
  await assertLibraries(order)
  await assertFunds(
    account,
    lacking.map(({ chain }) => ({ chain, amount: value })),
  )

  async function run(step: Step, place: EvmPlace): Promise<void> {
    const { address, call, value } = step
    const { name, abi } = step.contract
    if (!(await hasCode(place, address)))
      await transact(place, (wallet) => sendTransaction(wallet, { ...call, value }))
    await devnet.contracts.add({ chainId: place.chain.id, address, name, abi, sources })
  }

  // Every constructor is tried before the first runs. One may call a library.
  for (const place of lacking) {
    for (const library of libraries) await run(library, place)
    const refusal = await findRefusal(main, place)
    if (refusal) return refusal
  }
  for (const place of places) {
    await run(main, place)
    if (order.hasStake && isIsmpApp(contract) && lacking.includes(place))
      await giveFeeTokens(place.chain, main.address, stake)
  }
  onDeployed(places[0] as EvmPlace, main.address)

  const names = places.map(
    (place) => place.name + (lacking.includes(place) ? '' : ' (already there)'),
  )
  const linked = formatList(libraries.map(({ contract }) => contract.name))
  return {
    text: `${contract.name} is at ${shorten(main.address)} on ${formatList(names)}${linked && `, linked with ${linked}`}.`,
  }
}
