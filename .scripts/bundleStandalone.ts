// Bundles the SDK, the devnet and viem into dist/standalone/, for pages that have no bundler.
import { writeFileSync } from 'node:fs'
import { join } from 'node:path'
import { rolldown } from 'rolldown'
import { licenseNotices } from './licenseNotices.ts'
import { projectRoot } from './paths.ts'

const dir = join(projectRoot, 'dist/standalone')
const bundle = await rolldown({
  input: { crossyard: join(projectRoot, '.scripts/standaloneEntry.js') },
  platform: 'browser',
  checks: { pluginTimings: false },
})
const { output } = await bundle.write({
  dir,
  cleanDir: true,
  minify: true,
  comments: false,
  postBanner:
    '/*! Holds third-party code: see THIRD_PARTY_NOTICES.md here and in the folder above */',
})
const bundled = output.flatMap((file) => (file.type === 'chunk' ? file.moduleIds : []))
writeFileSync(join(dir, 'THIRD_PARTY_NOTICES.md'), licenseNotices(bundled))
