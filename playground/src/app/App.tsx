import { type ReactNode, Suspense, useEffect, useRef } from 'react'
import { ErrorBoundary } from 'react-error-boundary'
import { useLocation } from 'wouter'
import { isUrlRewritten } from '../lib/kept.tsx'
import { Loading } from '../ui/Loaded.tsx'
import { ErrorNotice } from '../ui/Notice.tsx'
import { StrayOutcome } from '../ui/task.tsx'
import { Navigation } from './Navigation.tsx'
import { NetworkGate, PausedBanner } from './NetworkState.tsx'
import { Routes } from './Routes.tsx'
import { TopBar } from './TopBar.tsx'

export function App(): ReactNode {
  const [location] = useLocation()
  const main = useRef<HTMLElement>(null)
  const shown = useRef(location)

  // As after a page load: the top is shown, and the keyboard goes on from the content.
  useEffect(() => {
    if (shown.current === location) return
    shown.current = location
    if (isUrlRewritten()) return
    scrollTo(0, 0)
    if (!main.current?.contains(document.activeElement))
      main.current?.focus({ preventScroll: true })
  }, [location])

  return (
    <div className="shell">
      <button type="button" className="button skip" onClick={() => main.current?.focus()}>
        Skip to content
      </button>
      <TopBar />
      <Navigation />
      <main ref={main} tabIndex={-1}>
        <PausedBanner />
        <ErrorBoundary FallbackComponent={ErrorNotice} resetKeys={[location]}>
          <NetworkGate>
            <Suspense fallback={<Loading />}>
              <Routes />
            </Suspense>
          </NetworkGate>
        </ErrorBoundary>
        <StrayOutcome />
      </main>
    </div>
  )
}
