import { Blocks, Code, Inbox, Play, Send, SlidersHorizontal, Waypoints } from 'lucide-react'
import type { ReactNode } from 'react'
import { useLocation } from 'wouter'
import { Tab } from '../ui/Tabs.tsx'

const sections = [
  { path: '', name: 'Network', icon: Waypoints },
  { path: 'send', name: 'Send', icon: Send },
  { path: 'messages', name: 'Messages', icon: Inbox },
  { path: 'explorer', name: 'Explorer', icon: Blocks },
  { path: 'contracts', name: 'Contracts', icon: Code },
  { path: 'scenarios', name: 'Scenarios', icon: Play },
  { path: 'controls', name: 'Controls', icon: SlidersHorizontal },
]

export function Navigation(): ReactNode {
  const [location] = useLocation()
  return (
    <nav className="navigation" aria-label="Main">
      {sections.map(({ path, name, icon: Icon }) => (
        <Tab key={path} href={`/${path}`} isCurrent={location.split('/')[1] === path}>
          <Icon aria-hidden />
          {name}
        </Tab>
      ))}
    </nav>
  )
}
