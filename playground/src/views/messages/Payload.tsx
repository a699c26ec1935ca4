import type { IsmpMessageStatus, MessageStatus, YarMessage } from 'crossyard'
import type { ReactNode } from 'react'
import { zeroAddress } from 'viem'
import { moduleId } from '../../lib/datum.ts'
import { formatTime } from '../../lib/format.ts'
import { type BridgeTransfer, bridgeTransferOf } from '../../network/bridge.ts'
import { transferOf } from '../../network/gateway.ts'
import { type Place, placeOf, routeOf } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { AddressLink, BlockLink, MessageLink } from '../../parts/links.tsx'
import { Bytes, Calldata, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Facts } from '../../ui/layout.tsx'
import { StorageReads } from './StorageReads.tsx'

type Rows = Record<string, ReactNode>

export function Payload({ status }: { status: MessageStatus }): ReactNode {
  const rows = status.protocol === 'yar' ? yarRows(status.message) : ismpRows(status)
  return <Facts of={{ ...rows, Id: <HexValue value={status.message.id} /> }} />
}

function yarRows(message: YarMessage): Rows {
  const { source, target } = routeOf(message)
  const { yarTx } = message
  const unit = target.chain?.nativeCurrency
  const transfer = bridgeTransferOf(message)
  return {
    ...(transfer && bridgeRows(transfer, target)),
    Sender: <AddressLink place={source} address={yarTx.sender} />,
    Payer: <AddressLink place={source} address={yarTx.payer} />,
    Target: <AddressLink place={target} address={yarTx.target} />,
    Value: unit ? <Amount value={yarTx.value} unit={unit} /> : `${yarTx.value} wei`,
    Data: <Calldata place={target} to={yarTx.target} data={yarTx.data} />,
    Nonce: String(yarTx._nonce),
  }
}

function bridgeRows({ unit, amount, recipient }: BridgeTransfer, target: Place): Rows {
  const home = placeOf(unit.homeChainId)
  return {
    Amount: <Amount value={amount} unit={unit} />,
    Token:
      unit.homeAddress === zeroAddress ? (
        `The coin of ${home.name}`
      ) : (
        <>
          <bdi>{unit.name}</bdi>, from <AddressLink place={home} address={unit.homeAddress} /> on{' '}
          {home.name}
        </>
      ),
    Recipient: <AddressLink place={target} address={recipient} />,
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
      From: <Value place={source} datum={moduleId(message.request.from)} />,
      'Reads block': <BlockLink place={target} number={message.request.height} />,
      [values ? 'Values' : 'Keys']: (
        <StorageReads
          place={target}
          reads={values ?? message.request.keys.map((key) => ({ key }))}
        />
      ),
      Context: <Bytes place={source} value={message.request.context} />,
      ...common,
    }
  const { from, to, body } = message.request
  if (message.kind === 'postResponse')
    return {
      From: <Value place={source} datum={moduleId(to)} />,
      To: <Value place={target} datum={moduleId(from)} />,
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
    From: <Value place={source} datum={moduleId(from)} />,
    To: <Value place={target} datum={moduleId(to)} />,
    Body: <Bytes place={target} value={body} />,
    Response: response && <MessageLink id={response.id}>Follow the response</MessageLink>,
    ...common,
  }
}
