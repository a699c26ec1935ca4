import type { DevnetChain } from 'crossyard/devnet'
import { type Address, encodeDeployData, erc20Abi, parseUnits, zeroHash } from 'viem'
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

/** Puts the sample contracts wherever they are missing, as after a reset or a revert. */
export async function ensureSamples(): Promise<true> {
  // One caller at a time, in all tabs.
  await navigator.locks.request('playground.samples', () => Promise.all(chains.map(deployOn)))
  return true
}

async function deployOn(chain: DevnetChain): Promise<void> {
  const client = devnet.client(chain.id)
  const wallet = walletOf(deployer, chain)
  for (const sample of samples) {
    if (await client.getCode({ address: sample.address })) continue
    // Its answers cost fees. It is paid first, so that it never exists without them.
    if (sample === mailbox)
      await wallet.writeContract({
        address: chain.contracts.feeToken.address,
        abi: erc20Abi,
        functionName: 'transfer',
        args: [sample.address, parseUnits('10000', feeToken.decimals)],
      })
    await wallet.sendTransaction(sample.call)
  }
}
