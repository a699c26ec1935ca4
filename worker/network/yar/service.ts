import { YarRelayer } from '../../relayer/yar/yarRelayer.ts'
import { systemAccount } from '../accounts.ts'
import type { ProtocolContext, ProtocolService } from '../protocol.ts'
import { yarRelayerRole } from './deployment.ts'

export async function startYar({ endpoints, store }: ProtocolContext): Promise<ProtocolService> {
  const relayer = await YarRelayer.open({
    account: systemAccount(yarRelayerRole),
    endpoints,
    store,
  })
  return { relayers: () => [relayer] }
}
