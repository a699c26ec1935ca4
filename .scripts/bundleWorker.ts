// Bundles the worker into dist/worker/devnet/workerSource.js, with notices for the code that it holds.
import { mkdirSync, writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { rolldown } from 'rolldown'
import { licenseNotices } from './licenseNotices.ts'
import { projectRoot } from './paths.ts'

const bundle = await rolldown({
  input: join(projectRoot, 'worker/devnet/worker.ts'),
  platform: 'browser',
  checks: { pluginTimings: false },
})
const { output } = await bundle.generate({ format: 'iife', minify: true, comments: false })
const [{ code, modules }] = output
const bundled = Object.keys(modules).filter((id) => modules[id]?.renderedLength)

const folder = join(projectRoot, 'dist/worker/devnet')
const banner = '/*! Holds third-party code: see crossyard/dist/THIRD_PARTY_NOTICES.md */'
mkdirSync(folder, { recursive: true })
writeFileSync(
  join(folder, 'workerSource.js'),
  `${banner}\nexport const workerSource = ${JSON.stringify(code)}\n`,
)
writeFileSync(join(projectRoot, 'dist/THIRD_PARTY_NOTICES.md'), licenseNotices(bundled))
