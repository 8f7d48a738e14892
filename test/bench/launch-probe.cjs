// Starts the built application, and prints the time at which the element named in WATCHED shows a figure.
// Playwright would pause each process to attach its debuggers, which no user's launch does.
const { app } = require('electron');

const FIGURE_SHOWN = `new Promise((resolve) => {
  const text = () => document.querySelector(${JSON.stringify(process.env.WATCHED)})?.textContent ?? '';
  const look = () => (/\\d/.test(text()) ? resolve() : requestAnimationFrame(look));
  look();
})`;

app.once('web-contents-created', (_, contents) =>
  contents.once('dom-ready', async () => {
    await contents.executeJavaScript(FIGURE_SHOWN);
    console.log(Date.now());
    app.quit();
  }),
);
require('../../dist/main.cjs');
