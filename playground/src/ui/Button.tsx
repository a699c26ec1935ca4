import type { LucideIcon } from 'lucide-react'
import type { ComponentProps, MouseEvent, ReactNode } from 'react'

export type ButtonProps = ComponentProps<'button'> & {
  variant?: 'primary' | 'danger' | 'quiet' | undefined
  icon?: LucideIcon | undefined
  isBusy?: boolean | undefined
  /** Each of several quick clicks counts. Otherwise a double click, or a held key, acts once. */
  isRepeatable?: boolean | undefined
}

export function Spinner(): ReactNode {
  return <span className="spinner" aria-hidden />
}

export function Button({
  variant,
  icon: Icon,
  isBusy,
  isRepeatable,
  onClick,
  children,
  ...rest
}: ButtonProps): ReactNode {
  function click(event: MouseEvent<HTMLButtonElement>): void {
    if (isBusy || (event.detail > 1 && !isRepeatable)) event.preventDefault()
    else onClick?.(event)
  }
  return (
    <button
      type="button"
      className="button"
      data-variant={variant}
      // A disabled button would lose the keyboard's focus.
      aria-disabled={isBusy}
      onClick={click}
      onKeyDown={(event) => event.repeat && event.key === 'Enter' && event.preventDefault()}
      {...rest}
    >
      {isBusy ? <Spinner /> : Icon && <Icon aria-hidden />}
      {children}
    </button>
  )
}
