import { Code, Play, SlidersHorizontal } from 'lucide-react'
import type { ReactNode } from 'react'
import { Link } from 'wouter'

const steps = [
  {
    href: '/scenarios',
    icon: Play,
    title: 'Run a scenario',
    text: 'A timeout, a reorg or a veto, really run and explained step by step.',
  },
  {
    href: '/contracts',
    icon: Code,
    title: 'Deploy your own Solidity',
    text: 'Start from a YAR or ISMP template, or drop in an artifact.',
  },
  {
    href: '/controls',
    icon: SlidersHorizontal,
    title: 'Break something',
    text: 'Pause the relayers, skip time, reorg a chain or make validators lie.',
  },
]

export function NextSteps(): ReactNode {
  return (
    <nav className="tiles" aria-label="Next steps">
      {steps.map(({ href, icon: Icon, title, text }) => (
        <Link key={href} href={href} className="tile">
          <Icon aria-hidden />
          <strong>{title}</strong>
          <small>{text}</small>
        </Link>
      ))}
    </nav>
  )
}
