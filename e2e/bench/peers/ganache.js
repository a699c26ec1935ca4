import ganache from 'ganache'

export async function openGanache({ chainId }) {
  const provider = ganache.provider({
    chain: { chainId },
    wallet: { mnemonic: 'test test test test test test test test test test test junk' },
    logging: { quiet: true },
  })
  return { request: (request) => provider.request(request) }
}
