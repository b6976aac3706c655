import { createTheme, type CSSVariablesResolver } from '@mantine/core';

export const FONT_FAMILY = "'Inter Variable', system-ui, sans-serif";

export const theme = createTheme({
  fontFamily: FONT_FAMILY,
  primaryColor: 'accent',
  primaryShade: { light: 7, dark: 6 },
  defaultRadius: 6,
  cursorType: 'pointer',
  respectReducedMotion: true,
  fontSizes: { xs: '0.75rem', sm: '0.8125rem', md: '0.875rem', lg: '1rem', xl: '1.25rem' },
  headings: {
    fontWeight: '600',
    sizes: {
      h1: { fontSize: '1.25rem', lineHeight: '1.35' },
      h2: { fontSize: '0.9375rem', lineHeight: '1.4' },
      h3: { fontSize: '0.8125rem', lineHeight: '1.4' },
    },
  },
  colors: {
    // prettier-ignore
    accent: ['#edf4ff', '#dbe9ff', '#b6d3ff', '#8cbaff', '#6aa5fb', '#3f87f0', '#1f6ae0', '#145fcf', '#0d4fb0', '#0a3f8c'],
    // prettier-ignore
    dark: ['#e6e9ee', '#c3c9d2', '#9ba4b0', '#7d8694', '#343b45', '#272d35', '#1b2027', '#12161b', '#0e1115', '#090b0e'],
  },
  components: {
    Button: { defaultProps: { size: 'xs', fz: 'sm', fw: 500 } },
    ActionIcon: { defaultProps: { variant: 'subtle', color: 'gray', size: 30 } },
    Modal: { defaultProps: { closeButtonProps: { 'aria-label': 'Close' }, transitionProps: { duration: 0 } } },
    Menu: {
      defaultProps: {
        shadow: 'md',
        position: 'bottom-end',
        withInitialFocusPlaceholder: false,
        transitionProps: { duration: 0 },
      },
    },
    Notification: {
      defaultProps: { withBorder: true, closeButtonProps: { 'aria-label': 'Dismiss' } },
      styles: { description: { color: 'var(--text)', whiteSpace: 'pre-line' } },
    },
    Tooltip: { defaultProps: { openDelay: 300, fz: 'xs', multiline: true, maw: 320 } },
    Table: { defaultProps: { verticalSpacing: 6, horizontalSpacing: 'sm', fz: 'sm' } },
  },
});

/** Mantine's greys for secondary text are too faint for WCAG AA. */
export const cssVariables: CSSVariablesResolver = () => ({
  variables: {},
  light: {
    '--mantine-color-text': '#1c2128',
    '--mantine-color-dimmed': '#59636e',
    '--mantine-color-placeholder': '#6b7480',
    '--mantine-color-default-border': '#d8dee4',
    '--mantine-color-error': '#c22c1f',
  },
  dark: {
    '--mantine-color-placeholder': '#8b949e',
    '--mantine-color-error': '#ff8a7e',
  },
});
