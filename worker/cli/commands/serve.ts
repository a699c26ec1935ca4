import { Command } from 'commander'
import { interruption } from '../interrupt.ts'
import type { ServeOptions } from '../serve/serve.ts'
import { nonEmpty, portNumber, withServerOptions } from './options.ts'

export function serveCommand(): Command {
  const command = new Command('serve')
    .description('Run the devnet, and serve its chains and hub over HTTP and WebSocket.')
    .option('--port <number>', 'the port, or 0 for any free one', portNumber, 8545)
    .option('--db <folder>', 'keep the network here, not in memory', nonEmpty)
    .option(
      '--options <file>',
      "createDevnet's chains, moduleChains, yar and ismp, as JSON",
      nonEmpty,
    )
    .option('--modules <file>', 'a JavaScript file that exports your modules by name', nonEmpty)
    .option('--chains <file>', 'write chain definitions for the SDK (.ts, .js or .mjs)', nonEmpty)
    .option('--json', 'print the URLs, accounts and contracts as one line of JSON')
  return withServerOptions(command).action(async (options: ServeOptions) => {
    const signal = interruption()
    const { serve } = await import('../serve/serve.ts')
    await serve(options, signal)
  })
}
