import type { Address } from 'viem'
import type { RuntimeConfig } from './config.ts'
import { createEvmStateMachine } from './consensus/evmStateMachine.ts'
import { createGrandpaClient, grandpaClientId } from './consensus/grandpaClient.ts'
import { createValidatorSetClient } from './consensus/validatorSetClient.ts'
import { runtimeRules } from './rules.ts'

/** The number in the hub's id. It is that of Hyperbridge's testnet, which older apps expect. */
export const hubNumber = 4009n
export const hubStateMachine = `KUSAMA-${hubNumber}`

/** The id of the client that follows an EVM chain by its simulated validators. */
export const evmClientId = 'EVMV'

type HubOptions = {
  version: keyof typeof runtimeRules
  metersBandwidth?: boolean | undefined
  moduleChains?: readonly string[] | undefined
  admin: Address
  fishermen: readonly Address[]
}

/** The hub is the runtime that forwards messages between the chains that it follows. */
export function hubConfig({
  version,
  metersBandwidth,
  moduleChains,
  admin,
  fishermen,
}: HubOptions): RuntimeConfig {
  const rules = runtimeRules[version]
  return {
    stateMachine: hubStateMachine,
    rules,
    forwards: true,
    metersBandwidth,
    moduleChains,
    consensusClients: {
      [evmClientId]: createValidatorSetClient(createEvmStateMachine(rules.version)),
      [grandpaClientId]: createGrandpaClient(rules.version),
    },
    router: () => undefined,
    admin,
    fishermen,
  }
}
