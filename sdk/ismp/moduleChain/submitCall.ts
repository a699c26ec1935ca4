import type { Client } from 'viem'
import { assertWalletChain } from '../../actions/assertWalletChain.ts'
import { inTurn } from '../../actions/inTurn.ts'
import type { HubEvidence } from '../hubSchema.ts'
import type { IsmpMessage } from '../types.ts'
import { assertModuleChain, signCall } from './client.ts'
import { messagesInBlock } from './messages.ts'

export type SubmitCallParameters = {
  /** One of the runtime's calls, such as `transfer`. */
  call: string
  args: unknown
}

export type SubmitCallReturnType = HubEvidence & {
  /** Those that the call dispatched. */
  messages: IsmpMessage[]
}

/** Signs a call to a parachain or a solochain. Resolves once it is in a block, which is final. */
export async function submitCall(
  client: Client,
  { call, args }: SubmitCallParameters,
): Promise<SubmitCallReturnType> {
  assertModuleChain(client)
  const wallet = await assertWalletChain(client)
  const evidence = await inTurn(wallet, () => signCall(wallet, call, args))
  return { ...evidence, messages: await messagesInBlock(wallet, evidence.blockNumber) }
}
