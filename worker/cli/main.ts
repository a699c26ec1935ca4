#!/usr/bin/env node
import { Command } from 'commander'
import { BaseError } from 'viem'
import { scenarioCommand } from './commands/scenario.ts'

const program = new Command('crossyard')
  .description('A cross-chain devnet for YAR and ISMP (Hyperbridge) messages.')
  .showHelpAfterError('Run with --help to see what is accepted.')

// A command imports its heavy parts when it runs, so that --help stays quick.
for (const command of [scenarioCommand()])
  program.addCommand(command.copyInheritedSettings(program))

function describe(error: unknown): string {
  if (error instanceof BaseError)
    return [error.shortMessage, ...(error.metaMessages ?? [])].join('\n')
  return error instanceof Error ? error.message : String(error)
}

try {
  await program.parseAsync()
} catch (error) {
  console.error(`error: ${describe(error)}`)
  process.exitCode = 1
}
