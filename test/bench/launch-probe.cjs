// Starts the built application, and prints the time at which its grid has quotes.
// Playwright would pause each process to attach its debuggers, which no user's launch does.
const { app } = require('electron');

const QUOTES_SHOWN = `new Promise((resolve) => {
  const look = () => (document.querySelector('[role=gridcell][col-id="put.bid"]') ? resolve() : requestAnimationFrame(look));
  look();
})`;

app.once('web-contents-created', (_, contents) =>
  contents.once('dom-ready', async () => {
    await contents.executeJavaScript(QUOTES_SHOWN);
    console.log(Date.now());
    app.quit();
  }),
);
require('../../dist/main.cjs');
