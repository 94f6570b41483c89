import './scripts/tips.js';
