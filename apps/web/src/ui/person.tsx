import type { Person } from '../api/page-queries.ts';
import styles from './ui.module.css';

export function Avatar({ person: { name, email }, size = 24 }: { person: Person; size?: number }) {
  const initials = name.split(/\s+/, 2).map(([first]) => first);
  const hue = [...email].reduce((sum, character) => (sum * 31 + character.charCodeAt(0)) % 360, 0);
  const style = { width: size, height: size, fontSize: 0.42 * size, background: `hsl(${hue} 42% 34%)` };
  return (
    <span className={styles.avatar} style={style} role="img" aria-label={name} title={`${name} (${email})`}>
      {initials.join('').toUpperCase()}
    </span>
  );
}
