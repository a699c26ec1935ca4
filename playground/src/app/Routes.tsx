import type { ReactNode } from 'react'
import { Route, Switch } from 'wouter'
import { NotFound } from '../parts/NotFound.tsx'
import { MessagePage } from '../views/messages/MessagePage.tsx'
import { MessagesPage } from '../views/messages/MessagesPage.tsx'
import { OverviewPage } from '../views/overview/OverviewPage.tsx'
import { SendPage } from '../views/send/SendPage.tsx'
import { WalletPage } from '../views/wallet/WalletPage.tsx'

export function Routes(): ReactNode {
  return (
    <Switch>
      <Route path="/" component={OverviewPage} />
      <Route path="/send/:kind?">{({ kind }) => <SendPage kind={kind} />}</Route>
      <Route path="/messages" component={MessagesPage} />
      <Route path="/messages/:id">{({ id }) => <MessagePage key={id} id={id} />}</Route>
      <Route path="/wallet" component={WalletPage} />
      <Route component={NotFound} />
    </Switch>
  )
}
