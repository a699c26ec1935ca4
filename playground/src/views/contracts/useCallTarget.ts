import { useEffect, useEffectEvent } from 'react'
import type { Address } from 'viem'
import { useParams } from 'wouter'
import type { DeployedContract } from '../../lib/contract.ts'
import { useKept, useRewriteUrl } from '../../lib/kept.tsx'
import { oncePerAddress, useDeployments } from '../../network/deployments.ts'
import { type EvmPlace, evmPlaces } from '../../network/places.ts'

export type CallTarget = {
  /** Every contract that is on some chain. */
  all: DeployedContract[]
  contract: DeployedContract | undefined
  place: EvmPlace
  isThere: boolean
  choose(place: EvmPlace, address: Address): void
}

type Choice = { place?: string | undefined; address?: string | undefined }

/** What Call is aimed at. The URL names it, and a URL that does not means the last one. */
export function useCallTarget(): CallTarget {
  const deployments = useDeployments()
  const rewriteUrl = useRewriteUrl()
  const url = useParams<Choice>()
  const [last, setLast] = useKept<Choice>('target', {})
  const remember = useEffectEvent(setLast)
  useEffect(() => {
    if (url.address) remember({ place: url.place, address: url.address })
  }, [url.place, url.address])

  const choice = url.address ? url : last
  const place = evmPlaces.find(({ key }) => key === choice.place) ?? (evmPlaces[0] as EvmPlace)
  const all = oncePerAddress(deployments)
  const named = all.find(({ address }) => address.toLowerCase() === choice.address?.toLowerCase())
  const { address } = named ?? all[0] ?? {}
  const here = deployments.find((one) => one.address === address && one.chainId === place.chain.id)
  return {
    all,
    contract: here ?? named ?? all[0],
    place,
    isThere: here !== undefined,
    choose(place, address) {
      setLast({ place: place.key, address })
      // A deployment may end after its view was left.
      if (location.hash.startsWith('#/contracts')) rewriteUrl(`/contracts/${place.key}/${address}`)
    },
  }
}
