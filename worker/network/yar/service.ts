import { YarRelayer } from '../../relayer/yar/yarRelayer.ts'
import type { ProtocolContext, ProtocolService } from '../protocol.ts'
import { yarRelayerRole } from './deployment.ts'

export async function startYar({
  endpoints,
  store,
  keys,
}: ProtocolContext): Promise<ProtocolService> {
  const relayer = await YarRelayer.open({
    account: keys(yarRelayerRole),
    endpoints,
    store,
  })
  return { relayers: () => [relayer] }
}
