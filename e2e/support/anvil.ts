import { spawn } from 'node:child_process'
import { once } from 'node:events'
import { createInterface } from 'node:readline'
import { foundryPath } from './foundry.ts'

export type AnvilOptions = {
  chainId?: number
  hardfork?: string
  /** More of anvil's command-line arguments. */
  args?: readonly string[]
}

export type Anvil = { url: string; stop(): Promise<void> }

/** Starts anvil on a free loopback port. Its accounts are those of the "test … junk" mnemonic. */
export async function startAnvil(options: AnvilOptions = {}): Promise<Anvil> {
  const { chainId = 31337, hardfork = 'osaka', args = [] } = options
  const settings = ['--chain-id', String(chainId), '--hardfork', hardfork, ...args]
  const child = spawn(foundryPath('anvil'), ['--host', '127.0.0.1', '--port', '0', ...settings], {
    stdio: ['ignore', 'pipe', 'inherit'],
  })
  const kill = (): void => void child.kill('SIGKILL')
  process.once('exit', kill)

  const url = await new Promise<string>((resolve, reject) => {
    child.once('error', reject)
    child.once('exit', (code) => reject(new Error(`anvil exited with code ${code}.`)))
    // This goes on reading, since anvil would block on a full pipe.
    createInterface({ input: child.stdout }).on('line', (line) => {
      const address = /^Listening on (\S+)/.exec(line)?.[1]
      if (address) resolve(`http://${address}`)
    })
  })
  return {
    url,
    async stop() {
      process.off('exit', kill)
      if (child.exitCode !== null || child.signalCode !== null) return
      kill()
      await once(child, 'exit')
    },
  }
}
