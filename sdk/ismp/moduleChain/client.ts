import type { Chain, Client, TransactionReceipt } from 'viem'
import type { Wallet } from '../../actions/assertWalletChain.ts'
import { isModuleChain } from '../../clients/chain.ts'
import { InvalidArgumentError } from '../../errors/input.ts'
import { toRuntimeCall } from '../hubClient.ts'
import type { HubEvidence } from '../hubSchema.ts'
import { toStateMachineId } from '../stateMachine.ts'
import { submitSigned } from '../submitSigned.ts'

/** A parachain or a solochain. Its `id` is negative: see `toChainId`. */
export type ModuleChain = Chain & { stateMachine: string }

/** What a transaction gives. On a chain with modules that is its block and its hash alone. */
export type ReceiptOn<client extends Client> = client['chain'] extends ModuleChain
  ? HubEvidence
  : TransactionReceipt

export function isOnModuleChain(client: Client): boolean {
  return isModuleChain(client.chain?.id)
}

export function assertModuleChain(client: Client): void {
  if (!isOnModuleChain(client))
    throw new InvalidArgumentError(
      'client',
      'expected one whose `chain` is a parachain or a solochain',
    )
}

/** Makes a signed call from the wallet's account, on its chain. Call it in the wallet's turn. */
export function signCall(wallet: Wallet, call: string, args: unknown): Promise<HubEvidence> {
  if (wallet.account.type !== 'local')
    throw new InvalidArgumentError(
      'account',
      `${wallet.chain.name} has no node that signs`,
      "Use a local account, or wrap a wallet's `signMessage` with viem's `toAccount`.",
    )
  return submitSigned(
    toRuntimeCall(wallet),
    wallet.account,
    call,
    args,
    toStateMachineId(wallet.chain.id),
  )
}
