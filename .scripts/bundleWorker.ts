// Bundles the network for browsers and for Node into dist/worker/devnet/, with notices for what they hold.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import {
  type InputOptions,
  type OutputChunk,
  type OutputOptions,
  type Plugin,
  rolldown,
} from 'rolldown'
import { licenseNotices } from './licenseNotices.ts'
import { projectRoot } from './paths.ts'

function leftOut(...names: string[]): string {
  return names
    .map((name) => `export function ${name}() { throw new Error('${name} is not bundled.') }`)
    .join('\n')
}

/** The source that the bundle has in place of each of these imports. */
const substitutes = new Map([
  // ethereumjs falls back on these when it is given no state, and our chains always give it.
  ['@ethereumjs/mpt', leftOut('MerklePatriciaTrie')],
  ['@ethereumjs/statemanager', leftOut('MerkleStateManager', 'SimpleStateManager')],
  // viem's `call` would follow a contract's offchain lookup. Relayers only simulate transactions, which cannot.
  [
    '../../utils/ccip.js',
    `export const offchainLookupSignature = 'none'\n${leftOut('offchainLookup')}`,
  ],
  // viem and ox would each bring a copy of their own, slower than ours.
  [
    '@noble/hashes/sha3',
    `export { keccak256 as keccak_256 } from ${JSON.stringify(join(projectRoot, 'worker/utils/keccak.ts'))}`,
  ],
])

const substitute: Plugin = {
  name: 'substitute',
  resolveId: (id) => (substitutes.has(id) ? id : null),
  load: (id) => substitutes.get(id),
}

async function bundle(
  entry: string,
  input: InputOptions,
  output: OutputOptions,
): Promise<OutputChunk> {
  const build = await rolldown({
    input: join(projectRoot, 'worker/devnet', entry),
    plugins: [substitute],
    checks: { pluginTimings: false },
    ...input,
  })
  return (await build.generate({ comments: false, codeSplitting: false, ...output })).output[0]
}

const worker = await bundle(
  'worker.ts',
  { platform: 'browser' },
  { format: 'iife', name: 'crossyard', minify: true },
)
const inProcess = await bundle(
  'inProcess.ts',
  // These load a binary from their own folder.
  { platform: 'node', external: ['classic-level', 'tiny-secp256k1'] },
  { format: 'esm' },
)

const folder = join(projectRoot, 'dist/worker/devnet')
const banner = '/*! Holds third-party code: see crossyard/dist/THIRD_PARTY_NOTICES.md */'
mkdirSync(folder, { recursive: true })
writeFileSync(
  join(folder, 'workerSource.js'),
  `${banner}\nexport const workerSource = ${JSON.stringify(worker.code)}\n`,
)
writeFileSync(join(folder, 'inProcess.js'), `${banner}\n${inProcess.code}`)

const bundled = [worker, inProcess].flatMap(({ modules }) =>
  Object.keys(modules).filter((id) => modules[id]?.renderedLength),
)
writeFileSync(join(projectRoot, 'dist/THIRD_PARTY_NOTICES.md'), licenseNotices(bundled))
