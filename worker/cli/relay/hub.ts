import { createIsmpHubClient, type HubCall } from '../../../sdk/ismp/hubClient.ts'
import { toStateMachineId } from '../../../sdk/ismp/stateMachine.ts'
import { submitSigned } from '../../../sdk/ismp/submitSigned.ts'
import { newChainClient } from '../../network/ismp/hubNode.ts'
import { type IsmpService, startIsmp } from '../../network/ismp/service.ts'
import type { ProtocolContext } from '../../network/protocol.ts'
import { Connection, type Request, transportOf } from '../outside/connection.ts'
import type { Patience } from '../outside/outsideChain.ts'

export function hubCallOf(request: Request): HubCall {
  return createIsmpHubClient({ transport: transportOf(request) }).hub
}

export function connectHub(url: URL, patience: Patience): Connection {
  const check = (request: Request): Promise<unknown> =>
    request({ method: 'ismp_queryChain' }).catch((error: { code?: number }) => {
      if (error.code === undefined) throw error
      throw new Error(`${url.host} is not a Crossyard hub. Correct hyperbridge.rpc_ws.`)
    })
  return new Connection({ ...patience, name: 'The hub', urls: [url], check })
}

/** Starts ISMP. A hub that is hosted here also takes up the chains that its config has gained. */
export async function startOutsideIsmp(context: ProtocolContext): Promise<IsmpService> {
  const service = await startIsmp(context)
  if (context.remoteHub) return service
  const hub = hubCallOf(service.hub)
  for (const chain of context.config.chains)
    if (!(await hub('ismp_queryStateMachine', toStateMachineId(chain.id))))
      await submitSigned(
        hub,
        context.keys('admin'),
        'create_consensus_client',
        newChainClient(chain, context),
      )
  return service
}
