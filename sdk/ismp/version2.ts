import { keccak256 } from 'viem'
import {
  iIsmpAppV2Abi,
  iIsmpDispatcherV2Abi,
  ismpHandlerV2Abi,
} from '../contracts/generated/ismp.ts'
import { defineVersion, encodeStruct } from './defineVersion.ts'
import { IsmpVersionError } from './errors.ts'
import type { IsmpPacket } from './types.ts'
import type { IsmpVersion } from './version.ts'

const slots = { requestCommitments: 0, requestReceipts: 1, responseReceipts: 2 }

function refuseResponses({ kind }: Pick<IsmpPacket, 'kind'>): void {
  if (kind !== 'postResponse') return
  throw new IsmpVersionError(
    'ISMP version 2 has no POST responses.',
    'Answer with a POST request of your own, or set `ismp.version` to 1.',
  )
}

export const version2: IsmpVersion = /*#__PURE__*/ defineVersion({
  number: 2,
  feeDecimals: 6,
  getFeePaidBy: 'host',
  withdrawalAsset: (token) => token,
  dispatcherAbi: iIsmpDispatcherV2Abi,
  handlerAbi: ismpHandlerV2Abi,
  appAbi: iIsmpAppV2Abi,
  slots,
  commitmentsSlot: () => slots.requestCommitments,
  clearedSlots: () => [],
  sentWords: () => [],
  hubReceiptMap: ({ kind }) => (kind === 'getRequest' ? 'ResponseReceipts' : 'RequestReceipts'),

  commitment(packet) {
    refuseResponses(packet)
    return keccak256(encodeStruct(ismpHandlerV2Abi, packet))
  },

  async quote(_client, _host, dispatch) {
    refuseResponses(dispatch)
    return dispatch.fee
  },

  findFault(packet) {
    const keys = 'keys' in packet ? packet.keys.map((key) => key.toLowerCase()) : []
    return new Set(keys).size < keys.length ? 'version 2 takes no key twice' : undefined
  },
})
