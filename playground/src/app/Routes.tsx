import { lazy, type ReactNode } from 'react'
import { Route, Switch, useLocation } from 'wouter'
import { KeptScope } from '../lib/kept.tsx'
import { NotFound } from '../parts/NotFound.tsx'
import { ControlsPage } from '../views/controls/ControlsPage.tsx'
import { ExplorerRoutes } from '../views/explorer/ExplorerRoutes.tsx'
import { SearchPage } from '../views/explorer/SearchPage.tsx'
import { MessagePage } from '../views/messages/MessagePage.tsx'
import { MessagesPage } from '../views/messages/MessagesPage.tsx'
import { OverviewPage } from '../views/overview/OverviewPage.tsx'
import { ScenariosPage } from '../views/scenarios/ScenariosPage.tsx'
import { SendPage } from '../views/send/SendPage.tsx'
import { WalletPage } from '../views/wallet/WalletPage.tsx'

// The editor is as large as all other views together.
const ContractsPage = lazy(() => import('../views/contracts/ContractsPage.tsx'))

export function Routes(): ReactNode {
  const [, view = ''] = useLocation()[0].split('/')
  return (
    <KeptScope name={view}>
      <Switch>
        <Route path="/" component={OverviewPage} />
        <Route path="/send/:kind?">{({ kind }) => <SendPage kind={kind} />}</Route>
        <Route path="/messages" component={MessagesPage} />
        <Route path="/messages/:id">{({ id }) => <MessagePage key={id} id={id} />}</Route>
        <Route path="/explorer/:place?/*?">
          {({ place }) => <ExplorerRoutes placeKey={place} />}
        </Route>
        <Route path="/search/:query">
          {({ query }) => <SearchPage query={decodeQuery(query)} />}
        </Route>
        <Route path="/contracts/:place?/:address?" component={ContractsPage} />
        <Route path="/scenarios" component={ScenariosPage} />
        <Route path="/controls" component={ControlsPage} />
        <Route path="/wallet" component={WalletPage} />
        <Route component={NotFound} />
      </Switch>
    </KeptScope>
  )
}

/** The router has decoded all but the reserved characters, so a lone % is the user's own. */
function decodeQuery(query: string): string {
  return query.replace(/%[2-4][\da-f]/gi, decodeURIComponent)
}
