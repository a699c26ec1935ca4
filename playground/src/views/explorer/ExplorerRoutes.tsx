import type { ReactNode } from 'react'
import { Route, Switch } from 'wouter'
import { isEvm, parachain, places } from '../../network/places.ts'
import { NotFound } from '../../parts/NotFound.tsx'
import { AccountPage } from './AccountPage.tsx'
import { BlockPage } from './BlockPage.tsx'
import { ChainPage } from './ChainPage.tsx'
import { ParachainAccountPage } from './ParachainAccountPage.tsx'
import { RuntimeBlockPage, RuntimeTransactionPage } from './RuntimeBlockPage.tsx'
import { TransactionPage } from './TransactionPage.tsx'
import './explorer.css'

export function ExplorerRoutes({ placeKey = 'alpha' }: { placeKey?: string }): ReactNode {
  const place = places.find(({ key }) => key === placeKey)
  if (!place) return <NotFound />
  return (
    <Switch key={placeKey}>
      <Route path="/explorer/:place?">{() => <ChainPage place={place} />}</Route>
      <Route path="/explorer/:place/blocks/:top">
        {({ top }) => <ChainPage place={place} top={top} />}
      </Route>
      <Route path="/explorer/:place/block/:height/:hash?">
        {({ height, hash }) =>
          isEvm(place) ? (
            <BlockPage key={height + hash} place={place} height={height} hash={hash} />
          ) : (
            <RuntimeBlockPage key={height} place={place} height={height} />
          )
        }
      </Route>
      <Route path="/explorer/:place/tx/:hash">
        {({ hash }) =>
          isEvm(place) ? (
            <TransactionPage key={hash} place={place} hash={hash} />
          ) : (
            <RuntimeTransactionPage key={hash} place={place} hash={hash} />
          )
        }
      </Route>
      {isEvm(place) && (
        <Route<{
          address: string
          height?: string
          slot?: string
        }> path="/explorer/:place/address/:address/:height?/:slot?">
          {({ address, height, slot }) => (
            <AccountPage key={address} {...{ place, address, height, slot }} />
          )}
        </Route>
      )}
      {place === parachain && (
        <Route path="/explorer/:place/address/:address">
          {({ address }) => <ParachainAccountPage key={address} address={address} />}
        </Route>
      )}
      <Route component={NotFound} />
    </Switch>
  )
}
