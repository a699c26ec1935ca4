import { useWindowVirtualizer } from '@tanstack/react-virtual'
import type { ListedMessage } from 'crossyard'
import { Inbox } from 'lucide-react'
import { type ReactNode, useEffect, useState } from 'react'
import type { Chain } from 'viem'
import { Link } from 'wouter'
import { plural } from '../../lib/format.ts'
import { useKept } from '../../lib/kept.tsx'
import { useStore } from '../../lib/store.ts'
import { ismpChains } from '../../network/devnet.ts'
import { era } from '../../network/era.ts'
import { useAddress } from '../../network/hooks.ts'
import { MessageRow } from '../../parts/MessageRow.tsx'
import { Button } from '../../ui/Button.tsx'
import { Checkbox, Select } from '../../ui/fields.tsx'
import { Loaded, Loading } from '../../ui/Loaded.tsx'
import { Empty, Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { type Filter, useHistory } from './useHistory.ts'
import './messages.css'

export function MessagesPage(): ReactNode {
  const address = useAddress()
  const [source, setSource] = useKept<Chain | undefined>('source')
  const [isMine, setMine] = useKept('isMine', false)
  const filter = { sourceChainId: source?.id, account: isMine ? address : undefined }
  return (
    <Page title="Messages" lead="Both protocols, newest first, read from the chains themselves.">
      <div className="card">
        <div className="row filters">
          <Select
            label="From"
            options={[undefined, ...ismpChains]}
            value={source}
            onChange={setSource}
            nameOf={(chain) => chain?.name ?? 'Any chain'}
          />
          <Checkbox isChecked={isMine} onChange={setMine}>
            Only mine
          </Checkbox>
        </div>
        <History key={JSON.stringify([filter, useStore(era)])} filter={filter} />
      </div>
    </Page>
  )
}

function History({ filter }: { filter: Filter }): ReactNode {
  const history = useHistory(filter)
  function showNewest(): void {
    scrollTo(0, 0)
    history.restart()
  }
  return (
    <Loaded query={history}>
      {(messages) =>
        messages.length === 0 ? (
          <Empty icon={Inbox} title="No messages here">
            {(filter.account || filter.sourceChainId) && 'None fits the filters above. '}
            <Link href="/send">Send one</Link>, or <Link href="/scenarios">run a scenario</Link>.
          </Empty>
        ) : (
          <>
            {history.isBehind && (
              <div className="floating">
                <Notice actions={<Button onClick={showNewest}>Show the newest</Button>}>
                  The list has changed.
                </Notice>
              </div>
            )}
            <Rows messages={messages} onNearEnd={history.loadMore} />
            {history.hasMore ? <Loading /> : <small>{plural(messages.length, 'message')}</small>}
          </>
        )
      }
    </Loaded>
  )
}

/** As `.message-row` in CSS. */
const rowHeight = 4 * Number.parseFloat(getComputedStyle(document.documentElement).fontSize)

type RowsProps = { messages: ListedMessage[]; onNearEnd: () => void }

/** Only the rows in view exist. */
function Rows({ messages, onNearEnd }: RowsProps): ReactNode {
  const [list, setList] = useState<HTMLElement | null>(null)
  const scrollMargin = list?.offsetTop ?? 0
  const virtualizer = useWindowVirtualizer({
    count: messages.length,
    estimateSize: () => rowHeight,
    overscan: 3,
    scrollMargin,
    useFlushSync: false,
  })
  const rows = virtualizer.getVirtualItems()
  const isNearEnd = (rows.at(-1)?.index ?? 0) >= messages.length - 10
  useEffect(() => {
    if (isNearEnd) onNearEnd()
  }, [isNearEnd, onNearEnd])

  const paddingTop = (rows[0]?.index ?? 0) * rowHeight
  return (
    <ul
      ref={setList}
      className="history"
      style={{ height: virtualizer.getTotalSize(), paddingTop }}
    >
      {rows.map(({ index }) => {
        const message = messages[index] as ListedMessage
        return (
          <li key={message.id} aria-posinset={index + 1} aria-setsize={messages.length}>
            <MessageRow message={message} />
          </li>
        )
      })}
    </ul>
  )
}
