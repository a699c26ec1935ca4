import { stringify } from 'viem'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { decodeTrustedState } from '../../hub/consensus/votes.ts'
import { hubStateMachine } from '../../hub/hub.ts'
import { initialConsensusState } from '../../network/ismp/roles.ts'
import { type Config, loadConfig } from '../config/config.ts'
import { createKeyring } from '../outside/keyring.ts'

/** It follows from the validators' keys alone, so no node is asked. */
export async function logConsensusState(
  chain: string,
  options: { config: string; json?: boolean },
): Promise<void> {
  const config = await loadConfig(options.config)
  if (!config.hub.validatorSecret)
    throw new Error(
      `${options.config} has no hyperbridge.validator_secret, so it knows no validators.`,
    )
  const encoded = initialConsensusState(stateMachineOf(chain, config), createKeyring(config, []))
  console.log(options.json ? stringify({ ...decodeTrustedState(encoded), encoded }) : encoded)
}

function stateMachineOf(wanted: string, { chains }: Config): string {
  const known = new Map([['hyperbridge', hubStateMachine]])
  for (const { key, name } of chains)
    if (typeof name === 'number') known.set(key, toStateMachineId(name))
  const found =
    known.get(wanted) ?? [...known.values()].find((id) => [wanted, `EVM-${wanted}`].includes(id))
  if (found) return found
  const choices = [...known].map(([key, id]) => `${key} (${id})`).join(', ')
  throw new Error(
    `The config has no chain "${wanted}" with a state_machine id. Expected one of ${choices}.`,
  )
}
