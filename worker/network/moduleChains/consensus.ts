// The authorities of the relay chain and of each solochain, and the clients that follow them.
import { type Hex, keccak256, stringToHex } from 'viem'
import { createAuthority } from '../../hub/consensus/authorities.ts'
import { createConsensusClient } from '../../hub/consensus/calls.ts'
import { grandpaClientId, relayStateMachine } from '../../hub/consensus/grandpaClient.ts'
import { consensusIdOf, list } from '../../hub/moduleChain/listing.ts'
import type { State } from '../../hub/state.ts'
import { trustedStateOf, type ValidatorKeys } from '../../relayer/consensus/validators.ts'
import type { NetworkConfig } from '../options.ts'

const seats = [0, 1, 2, 3]
const sets = new Map<string, ReturnType<ValidatorKeys>>()

/** Their keys are no secret. */
export function authorityKeys(stateMachine: string): ValidatorKeys {
  return (setId) => {
    const name = `crossyard.authority.${stateMachine}.${setId}`
    const seedOf = (seat: number): Hex => keccak256(stringToHex(`${name}.${seat}`))
    const set = sets.get(name) ?? seats.map((seat) => createAuthority(seedOf(seat)))
    sets.set(name, set)
    return set
  }
}

/** Gives a new chain a client of the relay chain and of each other solochain, and lists `followed`. */
export async function startClients(
  state: State,
  { moduleChains, ismp }: NetworkConfig,
  followed: readonly string[],
): Promise<void> {
  const solochains = Object.values(moduleChains).filter(({ type }) => type === 'solochain')
  for (const signer of [relayStateMachine, ...solochains.map((chain) => chain.stateMachine)])
    if (signer !== state.config.stateMachine)
      await createConsensusClient(state, {
        consensusStateId: consensusIdOf(signer),
        clientId: grandpaClientId,
        consensusState: trustedStateOf(signer, authorityKeys(signer), 0n, 0n),
        unbondingPeriod: BigInt(ismp.unbondingPeriod),
        stateMachines: [],
      })
  await list(state, followed, BigInt(ismp.challengePeriod))
}
