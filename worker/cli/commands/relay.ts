import { Command } from 'commander'
import { interruption } from '../interrupt.ts'
import type { AccumulateFeesOptions } from '../relay/accumulateFees.ts'
import type { RelayOptions } from '../relay/relay.ts'
import { devKeysOption, nonEmpty, portNumber, withServerOptions } from './options.ts'

function withConfig(command: Command): Command {
  return command.requiredOption(
    '--config <file>',
    'the TOML config, as `deploy` writes it',
    nonEmpty,
  )
}

function withRelayNode(command: Command): Command {
  return withConfig(command)
    .requiredOption('--db <folder>', "where the hub and the relayers' journals are kept", nonEmpty)
    .addOption(devKeysOption())
}

export function relayCommand(): Command {
  const command = withRelayNode(new Command('relay'))
    .description(
      'Run the YAR, consensus and ISMP relayers against outside nodes, and host the hub.',
    )
    .option('--port <number>', "the hub's port (default: the config's, or 9944)", portNumber)
  return withServerOptions(command).action(async (options: RelayOptions) => {
    const signal = interruption()
    const { relay } = await import('../relay/relay.ts')
    await relay(options, signal)
  })
}

export function accumulateFeesCommand(): Command {
  return withRelayNode(new Command('accumulate-fees'))
    .description("Prove the ISMP relayer's deliveries to the hub, which credits their fees.")
    .option('--withdraw', 'then ask the hub to pay them out')
    .option('--wait', 'wait for finality, and for the payout')
    .action(async (options: AccumulateFeesOptions) => {
      const signal = interruption()
      const { accumulateFees } = await import('../relay/accumulateFees.ts')
      await accumulateFees(options, signal)
    })
}

export function logConsensusStateCommand(): Command {
  return withConfig(new Command('log-consensus-state'))
    .description('Print the state from which a new consensus client of a chain starts.')
    .argument('<chain>', "a table's name, such as hyperbridge, or a chain id")
    .option('--json', 'print its fields too')
    .action(async (chain: string, options: { config: string; json?: boolean }) => {
      const { logConsensusState } = await import('../relay/consensusState.ts')
      await logConsensusState(chain, options)
    })
}
