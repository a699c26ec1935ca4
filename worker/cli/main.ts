#!/usr/bin/env node
import { Command } from 'commander'
import { deployCommand } from './commands/deploy.ts'
import { accumulateFeesCommand, logConsensusStateCommand, relayCommand } from './commands/relay.ts'
import { scenarioCommand } from './commands/scenario.ts'
import { serveCommand } from './commands/serve.ts'

const program = new Command('crossyard')
  .description('A cross-chain devnet for YAR and ISMP (Hyperbridge) messages.')
  .showHelpAfterError('Run with --help to see what is accepted.')

// A command imports its heavy parts when it runs, so that --help stays quick.
for (const command of [
  serveCommand(),
  deployCommand(),
  relayCommand(),
  accumulateFeesCommand(),
  logConsensusStateCommand(),
  scenarioCommand(),
])
  program.addCommand(command.copyInheritedSettings(program))

try {
  await program.parseAsync()
} catch (error) {
  const { describeError, printable } = await import('./describeError.ts')
  console.error(`error: ${printable(describeError(error))}`)
  process.exitCode = 1
}
