'use client';

import { NotFound } from '../ui/fetched.tsx';

export default function NotFoundPage() {
  return <NotFound what="page" />;
}
