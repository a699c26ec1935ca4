// The script of a blank page. It puts the built package on `window`, for tests to drive.
import * as sdk from 'crossyard'
import { createDevnet, deleteDevnet } from 'crossyard/devnet'
import { wagmiDevnet } from 'crossyard/wagmi'
import * as viem from 'viem'

/** Sets `window.devnet`, `alpha`, `beta`, and `wallet` and `betaWallet` of one account. */
async function start(options, accountIndex = 0) {
  const devnet = await createDevnet(options)
  const { alpha, beta } = devnet.chains
  const account = devnet.accounts[accountIndex]
  const [wallet, betaWallet] = [alpha, beta].map((chain) =>
    viem
      .createWalletClient({ account, chain, transport: devnet.transport(chain.id) })
      .extend(viem.publicActions),
  )
  Object.assign(window, { devnet, alpha, beta, wallet, betaWallet })
}

/** The names along an error's chain of causes, since errors do not leave the page whole. */
function causeNames(error) {
  return error ? [error.name, ...causeNames(error.cause)] : []
}

Object.assign(window, { sdk, viem, createDevnet, deleteDevnet, wagmiDevnet, start, causeNames })
