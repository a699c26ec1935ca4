import { type Command, InvalidArgumentError, Option } from 'commander'

export function wholeNumber(max: number): (text: string) => number {
  return (text) => {
    if (/^\d+$/.test(text) && Number(text) <= max) return Number(text)
    throw new InvalidArgumentError(`Expected a whole number from 0 to ${max}.`)
  }
}

export const portNumber = wholeNumber(65_535)

/** An empty value is most often an unset shell variable. */
export function nonEmpty(text: string): string {
  if (text.trim()) return text
  throw new InvalidArgumentError('Expected a value.')
}

function collect(text: string, earlier: string[] = []): string[] {
  return [...earlier, nonEmpty(text)]
}

export function devKeysOption(): Option {
  return new Option('--allow-dev-keys', 'use public dev keys on nodes that are not on loopback')
}

/** The options that make `ServerOptions`, but for the port. */
export function withServerOptions(command: Command): Command {
  return command
    .option('--host <address>', 'the address to listen on', nonEmpty, '127.0.0.1')
    .option('--allow-host <name>', 'also answer to this host name, or * (repeatable)', collect)
    .option('--allow-origin <url>', 'also answer pages of this origin, or * (repeatable)', collect)
}
