import { App } from './app'

// Rendered on the server for every request.
export const dynamic = 'force-dynamic'

export default function Page() {
  return <App />
}
