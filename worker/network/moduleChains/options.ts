import * as v from 'valibot'
import { toChainId, toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { amountSchema, countSchema } from '../optionSchemas.ts'

/** The runtime's own accounts have these names. */
const reservedNames = ['protocolFees', 'relayerFees']
/** The relay chain's number, and the hub's. */
const takenParaIds = [0, 4009]

const text = v.pipe(v.string(), v.nonEmpty())
const common = {
  name: v.optional(text),
  /** Of its coin, which has 18 decimals. */
  symbol: v.optional(text),
  /** Built-in modules, and those given in `modules` or to `provideModules`, by name. */
  modules: v.optional(
    v.pipe(
      v.array(
        v.pipe(
          v.string('expected the name of a module. Its code goes in the devnet option `modules`'),
          v.regex(/^[a-z][\w-]*$/i, 'expected a letter, then letters, digits, - or _'),
          v.notValues(reservedNames, 'the runtime uses that name'),
        ),
      ),
      v.readonly(),
    ),
    ['echo'],
  ),
  /** Whether relayers use the free `handle_unsigned`, or pay by weight for `handle`. */
  handle: v.optional(v.picklist(['unsigned', 'signed']), 'unsigned'),
  /** The protocol fee at genesis, in the coin's smallest units. */
  perByteFee: v.optional(amountSchema, 10n ** 12n),
}

const moduleChainSchema = v.variant('type', [
  v.strictObject({
    type: v.literal('parachain'),
    id: v.pipe(
      countSchema,
      v.maxValue(2 ** 32 - 1),
      v.notValues(takenParaIds, 'the relay chain has 0, and the hub has 4009'),
    ),
    ...common,
  }),
  v.strictObject({
    type: v.literal('solochain'),
    id: v.pipe(
      v.string(),
      v.regex(/^[a-z][a-z\d]{3}$/i, 'expected four letters or digits, the first a letter'),
      v.notValue('KSM0', "the relay chain's consensus state has that id"),
    ),
    ...common,
  }),
])

export const moduleChainsSchema = v.optional(v.record(v.string(), moduleChainSchema), {})

export type ModuleChainOptions = v.InferInput<typeof moduleChainSchema>
type ParsedModuleChain = v.InferOutput<typeof moduleChainSchema>

export type NetworkModuleChain = ParsedModuleChain & {
  chainId: number
  stateMachine: string
  name: string
  symbol: string
}

export function resolveModuleChains(
  given: Record<string, ParsedModuleChain>,
  report: (fault: string) => void,
): Record<string, NetworkModuleChain> {
  const chains: Record<string, NetworkModuleChain> = {}
  for (const [key, chain] of Object.entries(given)) {
    const stateMachine = toStateMachineId(
      chain.type === 'parachain'
        ? { type: 'kusama', id: chain.id }
        : { type: 'substrate', id: chain.id },
    )
    const { name = key, symbol = key.toUpperCase() } = chain
    for (const [otherKey, other] of Object.entries(chains)) {
      if (other.id === chain.id) report(`moduleChains.${key}.id: ${otherKey} has ${chain.id} too`)
      if (other.symbol === symbol)
        report(`moduleChains.${key}.symbol: ${otherKey} has ${symbol} too`)
    }
    chains[key] = { ...chain, name, symbol, stateMachine, chainId: Number(toChainId(stateMachine)) }
  }
  return chains
}
