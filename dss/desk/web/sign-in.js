// Trades the token in an address such as /#token=... for the cookie. A browser sends nothing after the "#" to a server,
// so this form of the address leaves the token out of a proxy's logs.

async function signIn() {
  const token = /^#token=([\w-]+)$/.exec(location.hash)?.[1];
  if (!token) return;
  history.replaceState(null, "", location.pathname);
  const answer = await fetch(location.pathname, { headers: { "x-dss-token": token } });
  if (answer.ok) location.reload();
}

addEventListener("hashchange", signIn);
signIn();
