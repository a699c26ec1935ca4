import { decodeRevert } from 'crossyard'
import { useNetworkQuery } from 'crossyard/react'
import type { ReactNode } from 'react'
import type { Hash } from 'viem'
import { callName } from '../lib/decode.ts'
import { formatInteger, shorten } from '../lib/format.ts'
import { useDirectory } from '../network/directory.ts'
import type { EvmPlace } from '../network/places.ts'
import { type Frame, traceTransaction } from '../network/trace.ts'
import { Disclosure } from '../ui/Disclosure.tsx'
import { Loaded } from '../ui/Loaded.tsx'
import { Facts } from '../ui/layout.tsx'
import { Amount } from './Amount.tsx'
import { AddressLink } from './links.tsx'
import { Bytes, Calldata, Result, RevertData } from './Value.tsx'

export function CallTrace({ place, hash }: { place: EvmPlace; hash: Hash }): ReactNode {
  const trace = useNetworkQuery({
    name: 'trace',
    inputs: [place.key, hash],
    read: () => traceTransaction(place.chain.id, hash),
  })
  return (
    <Loaded query={trace} label="Replaying the transaction…">
      {(root) => <Calls place={place} frames={[root]} />}
    </Loaded>
  )
}

function Calls({ place, frames }: { place: EvmPlace; frames: Frame[] }): ReactNode {
  return (
    <ol className="trace">
      {frames.map((frame, index) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: a trace never changes.
        <li key={index}>
          <Call place={place} frame={frame} />
          {frame.calls && <Calls place={place} frames={frame.calls} />}
        </li>
      ))}
    </ol>
  )
}

function Call({ place, frame }: { place: EvmPlace; frame: Frame }): ReactNode {
  const { abi, decode, nameOf } = useDirectory(place)
  const { type, from, to, input, output = '0x', error } = frame
  const value = BigInt(frame.value ?? 0)
  const callee = to ? (nameOf(to) ?? shorten(to)) : 'new contract'
  const isCall = type.endsWith('CALL') && input !== '0x'
  const call = isCall ? decode.call(input, to) : undefined
  const method = isCall ? `.${callName(call, input)}` : ''
  const summary = (
    <>
      <code className="callee">{callee + method}</code> {type.toLowerCase()},{' '}
      {formatInteger(BigInt(frame.gasUsed))} gas
      {error && <strong>{output === '0x' ? error : decodeRevert(output, abi).description}</strong>}
    </>
  )
  return (
    <Disclosure summary={summary}>
      <Facts
        of={{
          From: <AddressLink place={place} address={from} />,
          To: to && <AddressLink place={place} address={to} />,
          Value: value > 0n && <Amount value={value} unit={place.chain.nativeCurrency} />,
          Input: isCall ? (
            <Calldata place={place} to={to} data={input} />
          ) : (
            <Bytes place={place} value={input} />
          ),
          Output: error ? (
            <RevertData place={place} contract={to} data={output} />
          ) : (
            <Result place={place} contract={to} call={call} data={output} />
          ),
        }}
      />
    </Disclosure>
  )
}
