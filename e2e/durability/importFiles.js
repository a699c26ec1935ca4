// Imports each file in turn, and prints what came of it.
import { readFileSync } from 'node:fs'
import { createDevnet } from 'crossyard/devnet'

const devnet = await createDevnet({ chains: { alpha: {} } })
for (const path of process.argv.slice(2))
  console.log(
    await devnet.import(readFileSync(path)).then(
      () => 'imported',
      (error) => error.name,
    ),
  )
await devnet.close()
