import { useMessageHistory } from 'crossyard/react'
import { Inbox, Send } from 'lucide-react'
import type { ReactNode } from 'react'
import { parseEther } from 'viem'
import { Link } from 'wouter'
import { alpha, beta, devnet } from '../../network/devnet.ts'
import { useWithWallet } from '../../network/hooks.ts'
import { MessageLink } from '../../parts/links.tsx'
import { MessageList } from '../../parts/MessageRow.tsx'
import { NetworkMap, recentLimit } from '../../parts/map/NetworkMap.tsx'
import { Loaded } from '../../ui/Loaded.tsx'
import { Card, Empty, Page } from '../../ui/layout.tsx'
import { Outcome, TaskButton, useTask } from '../../ui/task.tsx'
import { coinDraft } from '../send/drafts/yar.ts'
import { NextSteps } from './NextSteps.tsx'

const firstMessage = coinDraft({
  from: alpha,
  to: beta,
  target: devnet.accounts[1].address,
  value: parseEther('1'),
})

export function OverviewPage(): ReactNode {
  const withWallet = useWithWallet()
  const task = useTask({ name: 'firstMessage' })
  async function send(): Promise<ReactNode> {
    const { id } = await withWallet(firstMessage.from, firstMessage.send)
    return (
      <>
        Sent 1 BETA to Account 1. <MessageLink id={id}>Follow the message.</MessageLink>
      </>
    )
  }
  return (
    <Page
      title="A cross-chain network in this tab"
      lead="Real EVM chains, a parachain, the YAR and ISMP hubs and their relayers run in a Web Worker. Every proof is checked, and nothing leaves your browser."
      actions={
        <TaskButton task={task} job={send} variant="primary" icon={Send}>
          Send a coin from Alpha to Beta
        </TaskButton>
      }
    >
      <Outcome task={task} />
      <div className="columns wide-first">
        <NetworkMap />
        <Card title="Latest messages" actions={<Link href="/messages">See all</Link>}>
          <Latest />
        </Card>
      </div>
      <NextSteps />
    </Page>
  )
}

function Latest(): ReactNode {
  return (
    <Loaded query={useMessageHistory({ limit: recentLimit })} label="Starting the network…">
      {(messages) =>
        messages.length === 0 ? (
          <Empty icon={Inbox} title="No messages yet">
            Send the first with the button above, <Link href="/send">compose your own</Link>, or{' '}
            <Link href="/scenarios">run a scenario</Link>.
          </Empty>
        ) : (
          <MessageList messages={messages} />
        )
      }
    </Loaded>
  )
}
