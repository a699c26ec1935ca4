import type { ReactNode } from 'react'
import { Link } from 'wouter'
import { KeptScope } from '../../lib/kept.tsx'
import { ismpVersion } from '../../network/devnet.ts'
import { ProtocolBadge } from '../../parts/MessageRow.tsx'
import { NotFound } from '../../parts/NotFound.tsx'
import { Page } from '../../ui/layout.tsx'
import { Notice } from '../../ui/Notice.tsx'
import { Tab, Tabs } from '../../ui/Tabs.tsx'
import { BridgeForm } from './forms/BridgeForm.tsx'
import { CallForm } from './forms/CallForm.tsx'
import { GetForm } from './forms/GetForm.tsx'
import { PostForm, QuestionForm } from './forms/PostForms.tsx'
import { TeleportForm } from './forms/TeleportForm.tsx'
import { CoinForm, PermitForm } from './forms/TransferForms.tsx'
import './send.css'

const allForms = [
  { protocol: 'yar', kind: 'coin', name: 'Coin', Form: CoinForm },
  { protocol: 'yar', kind: 'call', name: 'Call', Form: CallForm },
  { protocol: 'yar', kind: 'permit', name: 'Permit', Form: PermitForm },
  { protocol: 'yar', kind: 'bridge', name: 'Bridge', Form: BridgeForm },
  { protocol: 'ismp', kind: 'post', name: 'POST', Form: PostForm },
  { protocol: 'ismp', kind: 'response', name: 'Response', Form: QuestionForm },
  { protocol: 'ismp', kind: 'get', name: 'GET', Form: GetForm },
  { protocol: 'ismp', kind: 'teleport', name: 'Teleport', Form: TeleportForm },
] as const

const onlyInVersion1 = ['response', 'teleport']

const forms = allForms.filter(({ kind }) => ismpVersion === 1 || !onlyInVersion1.includes(kind))

export function SendPage({ kind = 'coin' }: { kind: string | undefined }): ReactNode {
  const current = allForms.find((form) => form.kind === kind)
  if (!current) return <NotFound />
  return (
    <Page title="Send a message">
      <div className="send-kinds">
        {(['yar', 'ismp'] as const).map((protocol) => (
          <div key={protocol}>
            <ProtocolBadge protocol={protocol} />
            <Tabs label={protocol.toUpperCase()}>
              {forms
                .filter((form) => form.protocol === protocol)
                .map((form) => (
                  <Tab key={form.kind} href={`/send/${form.kind}`} isCurrent={form === current}>
                    {form.name}
                  </Tab>
                ))}
            </Tabs>
          </div>
        ))}
      </div>
      {forms.includes(current) ? (
        <KeptScope name={current.kind}>
          <current.Form />
        </KeptScope>
      ) : (
        <Notice>
          ISMP version {ismpVersion} has no such message. Switch to version 1 under{' '}
          <Link href="/controls">Controls</Link>.
        </Notice>
      )}
    </Page>
  )
}
