import type { NamedContract } from 'crossyard/devnet'
import { useNetworkQuery } from 'crossyard/react'
import type { Address } from 'viem'
import { carriedOver } from './carryOver.ts'
import { devnet } from './devnet.ts'

async function readDeployments(): Promise<NamedContract[]> {
  await carriedOver
  return devnet.contracts.list()
}

const none: NamedContract[] = []

/** The user's contracts, newest first: once for each chain that has one at present. */
export function useDeployments(): NamedContract[] {
  // Every address on a page asks. Only a change of the network makes the answer stale.
  const query = { staleTime: Infinity }
  const { data } = useNetworkQuery({
    name: 'deployments',
    inputs: null,
    read: readDeployments,
    query,
  })
  return data ?? none
}

export function oncePerAddress<contract extends { address: Address }>(all: contract[]): contract[] {
  return all.filter(
    (one, index) => index === all.findIndex(({ address }) => address === one.address),
  )
}
