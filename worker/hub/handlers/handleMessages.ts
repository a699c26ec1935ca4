import type { HubMessage } from '../../../sdk/ismp/hubSchema.ts'
import type { State } from '../state.ts'
import { handleAncestry, handleConsensus, handleFraudProof } from './consensus.ts'
import { handleGet } from './get.ts'
import { handleGetResponse } from './getResponse.ts'
import { handlePost } from './post.ts'
import { handleTimeout } from './timeout.ts'

function handleMessage(state: State, message: HubMessage): Promise<void> {
  switch (message.type) {
    case 'consensus':
      return handleConsensus(state, message)
    case 'ancestry':
      return handleAncestry(state, message)
    case 'fraudProof':
      return handleFraudProof(state, message)
    case 'post':
      return handlePost(state, message)
    case 'get':
      return handleGet(state, message)
    case 'getResponse':
      return handleGetResponse(state, message)
    case 'timeout':
      return handleTimeout(state, message)
  }
}

/** In order. One invalid message fails them all. */
export async function handleMessages(state: State, messages: readonly HubMessage[]): Promise<void> {
  for (const message of messages) await handleMessage(state, message)
}
