import { decodeRevert } from 'crossyard'
import { useNetworkQuery } from 'crossyard/react'
import type { ReactNode } from 'react'
import type { Address, Hash, Hex } from 'viem'
import { formatInteger, shorten } from '../lib/format.ts'
import { devnet } from '../network/devnet.ts'
import { useDirectory } from '../network/directory.ts'
import type { EvmPlace } from '../network/places.ts'
import { Disclosure } from '../ui/Disclosure.tsx'
import { Loaded } from '../ui/Loaded.tsx'
import { Facts } from '../ui/layout.tsx'
import { Amount } from './Amount.tsx'
import { AddressLink } from './links.tsx'
import { Bytes } from './Value.tsx'

type Frame = {
  type: string
  from: Address
  to?: Address
  value?: Hex
  gasUsed: Hex
  input: Hex
  output?: Hex
  error?: string
  calls?: Frame[]
}

type TraceMethod = {
  Method: 'debug_traceTransaction'
  Parameters: [Hash, { tracer: 'callTracer' }]
  ReturnType: Frame
}

export function CallTrace({ place, hash }: { place: EvmPlace; hash: Hash }): ReactNode {
  const trace = useNetworkQuery({
    name: 'trace',
    inputs: [place.key, hash],
    read: () =>
      devnet.client(place.chain.id).request<TraceMethod>({
        method: 'debug_traceTransaction',
        params: [hash, { tracer: 'callTracer' }],
      }),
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
  const { abi, decode, nameOf } = useDirectory()
  const { type, from, to, input, output = '0x', error } = frame
  const value = BigInt(frame.value ?? 0)
  const callee = to ? (nameOf(to) ?? shorten(to)) : 'new contract'
  const isCall = type.endsWith('CALL') && input !== '0x'
  const method = isCall ? `.${decode.call(input)?.name ?? input.slice(0, 10)}` : ''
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
          Input: <Bytes place={place} value={input} />,
          Output: <Bytes place={place} value={output} />,
        }}
      />
    </Disclosure>
  )
}
