import { concat, type Hex, keccak256, stringToHex } from 'viem'
import { receiverOf, requestOf } from '../../sdk/ismp/packet.ts'
import type { IsmpPacket } from '../../sdk/ismp/types.ts'
import type { Dispatcher, IsmpModule, ModuleContext } from './config.ts'
import { announce, findMessage, send } from './ledger.ts'
import { type State, stateKey } from './state.ts'

const nonceKey = stringToHex('Nonce')

/** Set while a response to the packet's request stands. */
export function respondedKey({ config }: State, packet: IsmpPacket): Hex {
  return stateKey('Responded', config.rules.version.commitment(requestOf(packet)))
}

export function createDispatcher(state: State, from: Hex): Dispatcher {
  const deadline = (timeout: bigint): bigint => (timeout === 0n ? 0n : state.now + timeout)
  return {
    async dispatchPost({ dest, to, body, timeout }) {
      const nonce = (await state.getRecord<bigint>(nonceKey)) ?? 0n
      await state.setRecord(nonceKey, nonce + 1n)
      const route = { source: stringToHex(state.config.stateMachine), dest: stringToHex(dest) }
      const request = { ...route, nonce, from, to, timeoutTimestamp: deadline(timeout), body }
      return send(state, { kind: 'postRequest', request })
    },

    async dispatchPostResponse({ request, response, timeout }) {
      const id = state.config.rules.version.commitment({ kind: 'postRequest', request })
      const { packet, leafIndex } = (await findMessage(state, id)) ?? {}
      if (packet?.kind !== 'postRequest' || leafIndex !== undefined || receiverOf(packet) !== from)
        throw new Error(`The module ${from} has not received the request ${id}.`)
      if (await state.get(respondedKey(state, packet)))
        throw new Error(`The request ${id} has a response already.`)
      await state.set(respondedKey(state, packet), '0x01')
      const timeoutTimestamp = deadline(timeout)
      return send(state, {
        kind: 'postResponse',
        request: packet.request,
        response,
        timeoutTimestamp,
      })
    },
  }
}

function createContext(state: State, moduleId: Hex): ModuleContext {
  const keyOf = (key: Hex): Hex =>
    stateKey('Modules', concat([keccak256(moduleId), keccak256(key)]))
  return {
    now: state.now,
    storage: {
      get: (key) => state.get(keyOf(key)),
      set: (key, value) => state.set(keyOf(key), value),
    },
    dispatcher: createDispatcher(state, moduleId),
  }
}

/** Runs `work` for a packet with one of this chain's modules. If it fails, only an event remains. */
export async function runModule(
  state: State,
  packet: IsmpPacket,
  moduleId: Hex,
  work: (module: IsmpModule, context: ModuleContext) => Promise<void>,
): Promise<void> {
  try {
    const module = state.config.router(moduleId)
    if (!module) throw new Error(`There is no module ${moduleId}.`)
    await state.atomically(() => work(module, createContext(state, moduleId)))
  } catch (error) {
    announce(state, packet, 'Failed', {
      error: error instanceof Error ? error.message : String(error),
    })
  }
}
