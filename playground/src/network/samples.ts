import type { DevnetChain } from 'crossyard/devnet'
import { type Address, encodeDeployData, type Hash, parseUnits, zeroHash } from 'viem'
import guestbookContract from '../../solidity/Guestbook.sol?contract'
import mailbox1 from '../../solidity/Mailbox.sol?contract'
import mailbox2 from '../../solidity/v2/Mailbox.sol?contract'
import {
  type Contract,
  type DeployedContract,
  type Deployment,
  planDeployment,
} from '../lib/contract.ts'
import { alpha, chains, devnet, feeToken, ismpVersion, walletOf } from './devnet.ts'
import { writeFeeToken } from './feeTokens.ts'

type Sample = DeployedContract & Deployment

// System contracts have the same addresses on every chain, and so these do too.
const { create2Deployer, ismpHost, yarResponse } = alpha.contracts

function plan({ name, abi, bytecode }: Contract, argument: Address): Sample {
  const initCode = encodeDeployData({ abi, bytecode, args: [argument] })
  return { name, abi, ...planDeployment(create2Deployer.address, initCode, zeroHash) }
}

export const guestbook = plan(guestbookContract, yarResponse.address)
export const mailbox = plan(ismpVersion === 1 ? mailbox1 : mailbox2, ismpHost.address)
export const samples = [guestbook, mailbox]

/** The last account deploys, so that the first ones keep their nonces. */
const deployer = devnet.accounts[9]

/** One caller at a time, in all tabs. */
function asDeployer(work: () => Promise<unknown>): Promise<unknown> {
  return navigator.locks.request('playground.samples', work)
}

/** Puts the sample contracts wherever they are missing, as after a reset or a revert. */
export async function ensureSamples(): Promise<true> {
  await asDeployer(() => Promise.all(chains.map(deployOn)))
  return true
}

async function deployOn(chain: DevnetChain): Promise<void> {
  for (const sample of samples) {
    if (await devnet.client(chain.id).getCode({ address: sample.address })) continue
    // Its answers cost fees. It is paid first, so that it never exists without them.
    if (sample === mailbox) await pay(chain, sample.address, parseUnits('10000', feeToken.decimals))
    await walletOf(deployer, chain).sendTransaction(sample.call)
  }
}

/** Gives an ISMP app fee tokens that cost the user nothing. */
export async function giveFeeTokens(
  chain: DevnetChain,
  app: Address,
  amount: bigint,
): Promise<void> {
  await asDeployer(() => pay(chain, app, amount))
}

function pay(chain: DevnetChain, to: Address, amount: bigint): Promise<Hash> {
  return writeFeeToken(walletOf(deployer, chain), 'transfer', [to, amount])
}
