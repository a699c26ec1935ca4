import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, ReactNode } from 'react'

export type ButtonProps = ComponentProps<'button'> & {
  variant?: 'primary' | 'danger' | 'quiet' | undefined
  icon?: LucideIcon | undefined
  isBusy?: boolean | undefined
}

export function Spinner(): ReactNode {
  return <span className="spinner" aria-hidden />
}

export function Button({
  variant,
  icon: Icon,
  isBusy,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactNode {
  return (
    <button
      type="button"
      className="button"
      data-variant={variant}
      // A disabled button would lose the keyboard's focus.
      aria-disabled={isBusy}
      onClick={isBusy ? (event) => event.preventDefault() : onClick}
      {...rest}
    >
      {isBusy ? <Spinner /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  )
}
