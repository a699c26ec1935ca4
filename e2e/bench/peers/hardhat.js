import { createHardhatRuntimeEnvironment } from 'hardhat/hre'

export async function openHardhat({ chainId }) {
  const networks = { default: { type: 'edr-simulated', chainId, hardfork: 'prague' } }
  const { network } = await createHardhatRuntimeEnvironment({ networks }, {}, import.meta.dirname)
  const { provider } = await network.create()
  return { request: (request) => provider.request(request) }
}
