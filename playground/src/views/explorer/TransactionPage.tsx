import { getMessages } from 'crossyard'
import type { ReactNode } from 'react'
import { isHash, type Log } from 'viem'
import { formatInteger } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { useRead } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { CallTrace } from '../../parts/CallTrace.tsx'
import { AddressLink, BlockLink } from '../../parts/links.tsx'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Bytes, Invocation, Value } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Badge } from '../../ui/Notice.tsx'
import { DetailPage } from './DetailPage.tsx'
import { orNull } from './orNull.ts'

export function TransactionPage({ place, hash }: { place: EvmPlace; hash: string }): ReactNode {
  const query = useRead('transaction', [place.key, hash], async () => {
    if (!isHash(hash)) return null
    const client = devnet.client(place.chain.id)
    const receipt = await orNull(client.getTransactionReceipt({ hash }))
    if (!receipt) return null
    const { value, input, nonce } = await client.getTransaction({ hash })
    return { receipt, value, input, nonce, messages: await getMessages([client], { hash }) }
  })
  const unit = place.chain.nativeCurrency
  return (
    <DetailPage noun="Transaction" place={place} query={query}>
      {({ receipt, value, input, nonce, messages }) => (
        <div className="columns">
          <div className="stack">
            <Card title="Summary">
              <Facts
                of={{
                  Result:
                    receipt.status === 'success' ? (
                      <Badge tone="good">Succeeded</Badge>
                    ) : (
                      <Badge tone="bad">Reverted</Badge>
                    ),
                  Hash: <HexValue value={receipt.transactionHash} />,
                  Block: <BlockLink place={place} number={receipt.blockNumber} />,
                  From: <AddressLink place={place} address={receipt.from} />,
                  To: <Value place={place} value={receipt.to ?? receipt.contractAddress} />,
                  Value: <Amount value={value} unit={unit} />,
                  'Gas used': formatInteger(receipt.gasUsed),
                  Fee: <Amount value={receipt.gasUsed * receipt.effectiveGasPrice} unit={unit} />,
                  Nonce: nonce,
                }}
              />
            </Card>
            <Card title="Input">
              <Bytes place={place} value={input} />
            </Card>
            <Card title="Call trace">
              <CallTrace place={place} hash={receipt.transactionHash} />
            </Card>
          </div>
          <div className="stack">
            {messages.length > 0 && (
              <Card title="Messages sent">
                <MessageList messages={messages} />
              </Card>
            )}
            <Card title="Logs">
              <Logs place={place} logs={receipt.logs} />
            </Card>
          </div>
        </div>
      )}
    </DetailPage>
  )
}

function Logs({ place, logs }: { place: EvmPlace; logs: Log[] }): ReactNode {
  const { decode } = useDirectory()
  if (logs.length === 0) return <p className="muted">None.</p>
  return (
    <ol className="divided">
      {logs.map(({ address, topics, data, logIndex }) => (
        <li key={logIndex}>
          <small>
            <AddressLink place={place} address={address} />
          </small>
          <Invocation
            place={place}
            value={
              decode.log({ topics, data }) ?? { name: 'Unknown event', args: { topics, data } }
            }
          />
        </li>
      ))}
    </ol>
  )
}
