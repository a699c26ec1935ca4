import { keepPreviousData, type UseQueryResult } from '@tanstack/react-query'
import type { RelayerReport } from 'crossyard/devnet'
import { useAction, useNetworkQuery } from 'crossyard/react'
import type { Account, Address, Chain, Client, Transport } from 'viem'
import { useConnection } from 'wagmi'
import { connect, getConnection } from 'wagmi/actions'
import { devnet, devWallet, wagmiConfig } from './devnet.ts'
import { explainLack } from './funds.ts'
import { fishermenLast } from './relayers.ts'

/** Reads the network, again after each change. While `inputs` change, the last result stays. */
export function useRead<data>(
  name: string,
  inputs: unknown,
  read: () => Promise<data>,
): UseQueryResult<data> {
  return useNetworkQuery({ name, inputs, read, query: { placeholderData: keepPreviousData } })
}

/** The connected address, or else the one that connecting gives a newcomer. */
export function useAddress(): Address {
  return useConnection().address ?? devnet.accounts[0].address
}

export type Wallet = Client<Transport, Chain, Account>

export type WithWallet = <result>(
  chain: Chain,
  use: (wallet: Wallet) => Promise<result>,
) => Promise<result>

/** Gives work the connected wallet on a chain. With none connected, it connects the built-in one. */
export function useWithWallet(): WithWallet {
  const { mutateAsync } = useAction(async (wallet) => wallet as Wallet)
  return async (chain, use) => {
    const [builtIn] = wagmiConfig.connectors
    if (builtIn && !getConnection(wagmiConfig).isConnected) {
      // It remembers an earlier choice, but the page has shown and priced all for the first account.
      await devWallet.selectAccount(devnet.accounts[0].address)
      await connect(wagmiConfig, { connector: builtIn })
    }
    const wallet = await mutateAsync({ chainId: chain.id })
    return use(wallet).catch(async (error) => {
      throw await explainLack(error, chain, wallet.account.address)
    })
  }
}

export function useRelayers(): UseQueryResult<RelayerReport[]> {
  return useRead('relayers', null, async () => (await devnet.relayers.list()).sort(fishermenLast))
}
