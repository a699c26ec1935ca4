import { type Chain, type Client, createClient, type PublicActions, type Transport } from 'viem'
import {
  call,
  estimateGas,
  getBalance,
  getBlock,
  getBlockNumber,
  getCode,
  getContractEvents,
  getGasPrice,
  getLogs,
  getProof,
  getTransaction,
  getTransactionCount,
  getTransactionReceipt,
  readContract,
  sendRawTransaction,
  simulateContract,
} from 'viem/actions'
import { bindActions } from '../../sdk/actions/bindActions.ts'

// A public client would bring ENS, SIWE and much else into the worker's bundle.
const actions = {
  call,
  estimateGas,
  getBalance,
  getBlock,
  getBlockNumber,
  getCode,
  getContractEvents,
  getGasPrice,
  getLogs,
  getProof,
  getTransaction,
  getTransactionCount,
  getTransactionReceipt,
  readContract,
  sendRawTransaction,
  simulateContract,
}

type Actions = Pick<PublicActions<Transport, Chain, undefined>, keyof typeof actions>

/** A public client with only the actions that relayers use. */
export type EndpointClient = Client<Transport, Chain, undefined, undefined, Actions>

export function createEndpointClient(chain: Chain, transport: Transport): EndpointClient {
  // No CCIP-read: a contract must not make a relayer fetch URLs.
  return createClient({ chain, transport, cacheTime: 0, ccipRead: false }).extend(
    (client) => bindActions(client, actions as never) as Actions,
  )
}
