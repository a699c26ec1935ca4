import { Command, InvalidArgumentError } from 'commander'
// Loading all of viem would be most of what --help takes.
import { checksum, validate } from 'ox/Address'
import { fromEther } from 'ox/Value'
import type { Address } from 'viem'
import type { DeployOptions } from '../deploy/deploy.ts'
import { interruption } from '../interrupt.ts'
import { devKeysOption, nonEmpty, portNumber, wholeNumber } from './options.ts'

const notes = `
The account of CROSSYARD_PRIVATE_KEY pays. Without it, the first public dev account does.
Run it again, with or without the URLs, to go on after a failure. It never replaces a key.

Example:
  crossyard deploy alpha=http://127.0.0.1:8545 beta=http://127.0.0.1:8546 --mine-when-idle`

function coins(text: string): bigint {
  if (/^\d+(\.\d{1,18})?$/.test(text)) return fromEther(text)
  throw new InvalidArgumentError('Expected an amount of coin, such as 0.5.')
}

function addresses(text: string, earlier: Address[] = []): Address[] {
  if (validate(text)) return [...earlier, checksum(text)]
  throw new InvalidArgumentError('Expected an address with a valid checksum.')
}

export function deployCommand(): Command {
  return new Command('deploy')
    .description(
      'Put both protocols on EVM nodes, and write a relayer config and chain definitions.',
    )
    .argument('[node...]', "each node's URL, or NAME=URL")
    .option('--out <folder>', 'where relayer.toml and chains.ts go', nonEmpty, 'crossyard')
    .option(
      '--chains <file>',
      'another file for the chain definitions (.ts, .js or .mjs)',
      nonEmpty,
    )
    .option(
      '--yar-chain <name>',
      'the chain that gets YarHub (default: "yar", or the first)',
      nonEmpty,
    )
    .option(
      '--fund <coins>',
      "for each relayer account (default: 1% of the payer's balance)",
      coins,
    )
    .option('--holder <address>', 'also give fee tokens to this account (repeatable)', addresses)
    .option(
      '--finality-depth <blocks>',
      'blocks on top of a final one (default: 2 on loopback, otherwise 12)',
      wholeNumber(1_000_000),
    )
    .option(
      '--mine-when-idle',
      'let the relayers mine the empty blocks that they await on dev nodes',
    )
    .option('--relay-timeouts', 'let the relayers submit ISMP timeouts')
    .option(
      '--ismp-version <number>',
      'the version of the ISMP contracts (default: 1)',
      wholeNumber(99),
    )
    .option('--hub-port <number>', 'where `relay` will serve the hub (default: 9944)', portNumber)
    .addOption(devKeysOption())
    .addHelpText('after', notes)
    .action(async (nodes: string[], options: DeployOptions) => {
      const signal = interruption()
      const { deploy } = await import('../deploy/deploy.ts')
      await deploy(nodes, options, signal)
    })
}
