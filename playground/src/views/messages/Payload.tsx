import {
  decodeAccountValue,
  decodeSlotValue,
  type IsmpMessageStatus,
  type MessageStatus,
  type StorageValue,
  type YarMessage,
} from 'crossyard'
import type { ReactNode } from 'react'
import { size } from 'viem'
import { formatTime } from '../../lib/format.ts'
import { transferOf } from '../../network/gateway.ts'
import { routeOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { AddressLink, BlockLink, MessageLink } from '../../parts/links.tsx'
import { Bytes, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Facts } from '../../ui/layout.tsx'

type Rows = Record<string, ReactNode>

export function Payload({ status }: { status: MessageStatus }): ReactNode {
  const rows = status.protocol === 'yar' ? yarRows(status.message) : ismpRows(status)
  return <Facts of={{ ...rows, Id: <HexValue value={status.message.id} /> }} />
}

function yarRows(message: YarMessage): Rows {
  const { source, target } = routeOf(message)
  const { yarTx } = message
  const unit = target.chain?.nativeCurrency
  return {
    Sender: <AddressLink place={source} address={yarTx.sender} />,
    Payer: <AddressLink place={source} address={yarTx.payer} />,
    Target: <AddressLink place={target} address={yarTx.target} />,
    Value: unit ? <Amount value={yarTx.value} unit={unit} /> : `${yarTx.value} wei`,
    Data: <Bytes place={target} value={yarTx.data} />,
    Nonce: String(yarTx._nonce),
  }
}

function ismpRows({ message, response, requestId, values }: IsmpMessageStatus): Rows {
  const { source, target } = routeOf(message)
  const { nonce } = message.request
  const { timeoutTimestamp } = message.kind === 'postResponse' ? message : message.request
  const common = {
    Deadline: timeoutTimestamp > 0n ? formatTime(timeoutTimestamp) : 'None',
    Nonce: String(nonce),
  }
  if (message.kind === 'getRequest')
    return {
      From: <Value place={source} value={message.request.from} />,
      'Reads block': <BlockLink place={target} number={message.request.height} />,
      Keys: <Value place={target} value={message.request.keys} />,
      Values: values && (
        <Value place={target} value={target.chain ? values.map(decodeValue) : values} />
      ),
      Context: <Bytes place={source} value={message.request.context} />,
      ...common,
    }
  const { from, to, body } = message.request
  if (message.kind === 'postResponse')
    return {
      From: <Value place={source} value={to} />,
      To: <Value place={target} value={from} />,
      Response: <Bytes place={target} value={message.response} />,
      Answers: requestId && <MessageLink id={requestId} />,
      ...common,
    }
  const transfer = transferOf(message)
  return {
    ...(transfer && {
      Amount: <Amount value={transfer.amount} unit={transfer.asset} />,
      Sender: <AddressLink place={source} address={transfer.from} />,
      Recipient: <AddressLink place={target} address={transfer.to} />,
    }),
    From: <Value place={source} value={from} />,
    To: <Value place={target} value={to} />,
    Body: <Bytes place={target} value={body} />,
    Response: response && <MessageLink id={response.id}>Follow the response</MessageLink>,
    ...common,
  }
}

/** An EVM chain's key is an address, or ends in a slot. */
function decodeValue({ key, value }: StorageValue): unknown {
  if (size(key) === 20) return decodeAccountValue(value) ?? 'No such account'
  return decodeSlotValue(value)
}
