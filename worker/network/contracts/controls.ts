import * as v from 'valibot'
import { type Abi, type Address, stringify } from 'viem'
import { InvalidArgumentError } from '../../../sdk/errors/input.ts'
import { emptyAccount } from '../../chain/state/account.ts'
import { UnknownChainError } from '../errors.ts'
import type { Network } from '../network.ts'
import { addressSchema } from '../optionSchemas.ts'
import { nameSchema, parseArgument } from '../parseArgument.ts'
import type { Runtime } from '../runtime.ts'
import { abiSchema } from './abiSchema.ts'
import type { BookEntry, Placement } from './contractBook.ts'

export type NamedContract = { chainId: number; address: Address; name: string; abi: Abi }

type Sources = Record<string, string>
/** Without `chainId`, the address on every EVM chain. */
type Place = { address: Address; chainId?: number | undefined }

export type ContractControls = {
  /** Describes the code that is at an address, wherever that code is at that address. */
  add(contract: Place & { name: string; abi: Abi; sources?: Sources | undefined }): Promise<void>
  /** Those that are on a chain at present: once for each chain, and the last added first. */
  list(): Promise<NamedContract[]>
  get(place: {
    chainId: number
    address: Address
  }): Promise<(NamedContract & { sources: Sources }) | undefined>
  remove(place: Place): Promise<void>
}

// valibot's `record` would drop a path such as "constructor".
const sourcesSchema = v.custom<Sources>(
  (input) =>
    Object.prototype.toString.call(input) === '[object Object]' &&
    Object.values(input as object).every((text) => typeof text === 'string'),
  'expected the text of each source, by its path',
)
const placeSchema = v.strictObject({ address: addressSchema, chainId: v.optional(v.number()) })
const exactPlaceSchema = v.required(placeSchema)
const contractSchema = v.strictObject({
  ...placeSchema.entries,
  name: nameSchema,
  abi: abiSchema,
  sources: v.optional(sourcesSchema, {}),
})

/** The chains that have code at the place. */
async function findCode(
  { nodes }: Runtime,
  { address, chainId }: Place,
): Promise<{ chainId: number; placement: Placement }[]> {
  const found = []
  for (const id of chainId === undefined ? nodes.keys() : [chainId]) {
    const chain = nodes.get(id)?.chain
    if (!chain) throw new UnknownChainError(id, [...nodes.keys()])
    const state = chain.history.archive.stateAfter(chain.head)
    const { codeHash } = await state.account(address.toLowerCase() as Address)
    if (codeHash !== emptyAccount.codeHash)
      found.push({ chainId: id, placement: { address, codeHash } })
  }
  return found
}

function toContract(chainId: number, { address, name, abi }: BookEntry): NamedContract {
  return { chainId, address, name, abi: JSON.parse(abi) }
}

export function createContractControls(network: Network): ContractControls {
  return {
    add: (contract) =>
      network.change(async (runtime) => {
        const { name, abi, sources, ...place } = parseArgument('contract', contractSchema, contract)
        const placements = (await findCode(runtime, place)).map(({ placement }) => placement)
        if (placements.length === 0) {
          const where = place.chainId === undefined ? 'any chain' : `chain ${place.chainId}`
          const problem = `there is no code at ${place.address} on ${where}`
          throw new InvalidArgumentError('address', problem, 'Add it once its deployment is mined.')
        }
        const description = { name, abi: stringify(abi), sources: Object.entries(sources) }
        await runtime.contracts.add(placements, description)
      }),
    list: () =>
      network.use(async (runtime) => {
        const contracts: NamedContract[] = []
        for (const entry of runtime.contracts.all())
          for (const { chainId, placement } of await findCode(runtime, entry))
            if (placement.codeHash === entry.codeHash) contracts.push(toContract(chainId, entry))
        return contracts
      }),
    get: (place) =>
      network.use(async (runtime) => {
        const [found] = await findCode(runtime, parseArgument('place', exactPlaceSchema, place))
        const entry = found && runtime.contracts.get(found.placement)
        if (!entry) return undefined
        return { ...toContract(found.chainId, entry), sources: Object.fromEntries(entry.sources) }
      }),
    remove: (input) =>
      network.change(async (runtime) => {
        const place = parseArgument('place', placeSchema, input)
        const [found] = await findCode(runtime, place)
        await runtime.contracts.remove(
          ({ address, codeHash }) =>
            address === place.address &&
            (place.chainId === undefined || codeHash === found?.placement.codeHash),
        )
      }),
  }
}
