import { getMessages } from 'crossyard'
import type { ReactNode } from 'react'
import { type Hash, isHash, type Log } from 'viem'
import { inferFields } from '../../lib/datum.ts'
import { formatInteger } from '../../lib/format.ts'
import { devnet } from '../../network/devnet.ts'
import { useDirectory } from '../../network/directory.ts'
import { useRead } from '../../network/hooks.ts'
import type { EvmPlace } from '../../network/places.ts'
import { Amount } from '../../parts/Amount.tsx'
import { CallTrace } from '../../parts/CallTrace.tsx'
import { AddressLink, BlockLink } from '../../parts/links.tsx'
import { MessageList } from '../../parts/MessageRow.tsx'
import { Calldata, Fields, Invocation } from '../../parts/Value.tsx'
import { HexValue } from '../../ui/Code.tsx'
import { Card, Facts } from '../../ui/layout.tsx'
import { Badge, Notice } from '../../ui/Notice.tsx'
import { DetailPage } from './DetailPage.tsx'
import { type FoundTransaction, findTransaction } from './transactions.ts'

export function TransactionPage({
  place,
  hash: text,
}: {
  place: EvmPlace
  hash: string
}): ReactNode {
  const hash = text.toLowerCase() as Hash
  const query = useRead('transaction', [place.key, hash], async () => {
    const found = isHash(hash) && (await findTransaction(place, hash))
    if (!found) return null
    const isMined = found.receipt && !found.isDropped
    const messages = isMined ? await getMessages([devnet.client(place.chain.id)], { hash }) : []
    return { ...found, messages }
  })
  return (
    <DetailPage noun="Transaction" place={place} query={query}>
      {({ messages, ...found }) => (
        <>
          {found.isDropped && (
            <Notice tone="warn">
              A reorg dropped this transaction. What follows happened on a side branch, so none of
              it counts.
            </Notice>
          )}
          <div className="columns">
            <div className="stack">
              <Summary place={place} {...found} />
              <Card title="Input">
                <div>
                  <Calldata
                    place={place}
                    to={found.transaction.to}
                    data={found.transaction.input}
                  />
                </div>
              </Card>
              {found.receipt && (
                <Card title="Call trace">
                  <CallTrace place={place} hash={hash} />
                </Card>
              )}
            </div>
            <div className="stack">
              {messages.length > 0 && (
                <Card title="Messages sent">
                  <MessageList messages={messages} />
                </Card>
              )}
              {found.receipt && (
                <Card title="Logs">
                  <Logs place={place} logs={found.receipt.logs} />
                </Card>
              )}
            </div>
          </div>
        </>
      )}
    </DetailPage>
  )
}

function Verdict({ receipt, isDropped }: FoundTransaction): ReactNode {
  if (isDropped) return <Badge tone="warn">Dropped</Badge>
  if (!receipt) return <Badge tone="accent">Waits for a block</Badge>
  if (receipt.status === 'success') return <Badge tone="good">Succeeded</Badge>
  return <Badge tone="bad">Reverted</Badge>
}

function Summary({ place, ...found }: FoundTransaction & { place: EvmPlace }): ReactNode {
  const { transaction, receipt, isDropped } = found
  const { hash, from, to, value, nonce } = transaction
  const unit = place.chain.nativeCurrency
  const created = receipt?.status === 'success' && receipt.contractAddress
  return (
    <Card title="Summary">
      <Facts
        of={{
          Result: <Verdict {...found} />,
          Hash: <HexValue value={hash} />,
          Block: receipt && (
            <BlockLink
              place={place}
              number={receipt.blockNumber}
              hash={isDropped ? receipt.blockHash : undefined}
            />
          ),
          From: <AddressLink place={place} address={from} />,
          To: to ? <AddressLink place={place} address={to} /> : 'A new contract',
          Created: created && <AddressLink place={place} address={created} />,
          Value: <Amount value={value} unit={unit} />,
          'Gas used': receipt && formatInteger(receipt.gasUsed),
          Fee: receipt && (
            <Amount value={receipt.gasUsed * receipt.effectiveGasPrice} unit={unit} />
          ),
          Nonce: nonce,
        }}
      />
    </Card>
  )
}

function Logs({ place, logs }: { place: EvmPlace; logs: Log[] }): ReactNode {
  const { decode } = useDirectory(place)
  if (logs.length === 0) return <p className="muted">None.</p>
  return (
    <ol className="divided">
      {logs.map(({ address, topics, data, logIndex }) => {
        const event = decode.log({ address, topics, data })
        return (
          <li key={logIndex}>
            <small>
              <AddressLink place={place} address={address} />
            </small>
            {(!event || event.guessedFrom) && (
              <Fields place={place} fields={inferFields({ topics, data })} />
            )}
            {event && <Invocation place={place} contract={address} decoded={event} />}
          </li>
        )
      })}
    </ol>
  )
}
