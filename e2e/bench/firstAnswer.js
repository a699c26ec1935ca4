// firstAnswer.js ENGINE: prints the milliseconds from its import to its first answer. It is plain
// JavaScript, since a TypeScript loader would slow every import.
const engines = {
  async crossyard() {
    const devnet = await (await import('crossyard/devnet')).createDevnet()
    return devnet.provider(devnet.chains.alpha.id)
  },
  ganache: async () => (await import('./peers/ganache.js')).openGanache({ chainId: 31401 }),
}

const start = performance.now()
const { request } = await engines[process.argv[2]]()
const results = await request({ method: 'eth_blockNumber', params: [] })
console.log(JSON.stringify({ figure: performance.now() - start, results }))
process.exit()
