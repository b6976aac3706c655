import ReactMarkdown, { type Components } from 'react-markdown';
import styles from './ui.module.css';

const components: Components = {
  a: ({ href, children }) => (
    <a href={href} target="_blank" rel="noopener noreferrer nofollow">
      {children}
    </a>
  ),
  // An image would tell its host who read the comment.
  img: ({ alt }) => <>{alt}</>,
};

/** HTML in the text is shown as text, and only links of safe protocols are kept. */
export default function Markdown({ children }: { children: string }) {
  return (
    <div className={styles.markdown}>
      <ReactMarkdown components={components}>{children}</ReactMarkdown>
    </div>
  );
}
