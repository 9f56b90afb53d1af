'use client';

import { useEffect, useState } from 'react';
import { job } from '../job.js';

export default function Client() {
  const [text, setText] = useState('');
  useEffect(() => {
    job().then(setText);
  }, []);
  return <pre id="client">{text}</pre>;
}
