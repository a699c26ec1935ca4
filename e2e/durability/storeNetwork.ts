// Adds a network of each ISMP version, in the present format, to stored/. Run it once for each new
// format version:
//   npx tsx e2e/durability/storeNetwork.ts
// The files of a released format are never written again.
import { writeFileSync } from 'node:fs'
import { createDevnet } from '../../worker/devnet/node.ts'
import { formatVersion } from '../../worker/network/manifest.ts'
import { busyOptions, makeBusy } from './busyNetwork.ts'

for (const version of [1, 2]) {
  const devnet = await createDevnet(busyOptions(version))
  const facts = await makeBusy(devnet)
  const path = (ending) =>
    new URL(`stored/format${formatVersion}-ismp${version}.${ending}`, import.meta.url)
  writeFileSync(path('crossyard'), await devnet.export(), { flag: 'wx' })
  writeFileSync(path('json'), `${JSON.stringify(facts, null, 2)}\n`, { flag: 'wx' })
  await devnet.close()
}
