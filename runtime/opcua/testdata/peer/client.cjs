// Uses a served rack with node-opcua, and asserts what it finds.
// Usage: node client.cjs OPEN_URL GUARDED_URL FOLDER
const assert = require("node:assert/strict");
const ua = require("node-opcua");

const [openURL, guardedURL, folder] = process.argv.slice(2);
const { AttributeIds, DataType, MessageSecurityMode: Mode, SecurityPolicy: Policy } = ua;
const certificates = new ua.OPCUACertificateManager({ rootFolder: folder, automaticallyAcceptUnknownCertificate: true });

async function connect(url, securityMode, login) {
  const client = ua.OPCUAClient.create({
    securityMode,
    securityPolicy: securityMode === Mode.None ? Policy.None : Policy.Basic256Sha256,
    clientCertificateManager: certificates,
    connectionStrategy: { maxRetry: 0 },
    defaultTransactionTimeout: 120000,
    tokenRenewalInterval: 500,
  });
  try {
    await client.connect(url);
    return [client, await client.createSession(login)];
  } catch (error) {
    await client.disconnect();
    throw error;
  }
}

async function browses(session, id) {
  const names = async (node) => (await ua.browseAll(session, { nodeId: node, referenceTypeId: "Organizes", resultMask: 63 })).references.map((r) => r.browseName.name);
  for (const name of ["Server", "Inputs", "Outputs", "Plant"]) assert.ok((await names("ObjectsFolder")).includes(name), name);
  const found = await session.translateBrowsePath(ua.makeBrowsePath("ObjectsFolder", "/1:Outputs/1:motor"));
  assert.equal(found.targets[0].targetId.toString(), id("motor"));

  const inputs = (await session.translateBrowsePath(ua.makeBrowsePath("ObjectsFolder", "/1:Inputs"))).targets[0].targetId;
  const whole = await names(inputs.toString());
  assert.equal(whole.length, 3002); // in several chunks
  session.requestedMaxReferencesPerNode = 1000;
  assert.deepEqual(await names(inputs.toString()), whole); // by BrowseNext
  session.requestedMaxReferencesPerNode = 0;
}

async function reads(session, id) {
  const [start, count, level] = await session.read(["start", "count", "level"].map((name) => ({ nodeId: id(name) })));
  assert.deepEqual([start.value.dataType, start.value.value], [DataType.Boolean, true]);
  assert.deepEqual([count.value.dataType, count.value.value], [DataType.Int16, -7]);
  assert.deepEqual([level.value.dataType, level.value.value], [DataType.Double, 42.5]);
  assert.equal(start.sourceTimestamp.toISOString(), "2020-02-03T04:05:06.000Z");
  assert.equal(await session.getBuiltInDataType(ua.coerceNodeId(id("speed"))), DataType.Int16);
  const status = await session.read({ nodeId: "i=2256" });
  assert.equal(status.value.value.buildInfo.productName, "Understudy");
}

async function write(session, nodeId, dataType, value) {
  const arrayType = Array.isArray(value) ? ua.VariantArrayType.Array : ua.VariantArrayType.Scalar;
  return (await session.write({ nodeId, attributeId: AttributeIds.Value, value: { value: { dataType, arrayType, value } } })).name;
}

async function writes(session, id) {
  assert.equal(await write(session, id("speed"), DataType.Int16, -1234), "Good");
  assert.equal(await write(session, id("motor"), DataType.String, "true"), "BadTypeMismatch");
  assert.equal(await write(session, id("motor"), DataType.Boolean, [true]), "BadTypeMismatch");
  assert.equal(await write(session, id("speed"), DataType.Double, 1), "BadTypeMismatch");
  assert.equal(await write(session, id("start"), DataType.Boolean, false), "BadNotWritable");
  assert.equal(await write(session, id("level"), DataType.Double, 0), "BadNotWritable");
  assert.equal(await write(session, id("nothing"), DataType.Boolean, true), "BadNodeIdUnknown");
  assert.equal(await write(session, "ns=99;s=motor", DataType.Boolean, true), "BadNodeIdUnknown");
  assert.equal((await session.read({ nodeId: id("speed") })).value.value, -1234);
}

async function subscribes(session, id) {
  const subscription = await session.createSubscription2({ requestedPublishingInterval: 200, publishingEnabled: true });
  const item = ua.ClientMonitoredItem.create(subscription, { nodeId: id("motor") }, { queueSize: 1 }, ua.TimestampsToReturn.Both);
  const seen = [];
  const until = (n) => new Promise((done) => {
    const check = () => seen.length >= n && done();
    item.on("changed", check);
    check();
  });
  item.on("changed", (v) => seen.push(v));
  await until(1);
  await subscription.modify({ requestedPublishingInterval: 100 });
  await subscription.setPublishingMode(false);
  await write(session, id("motor"), DataType.Boolean, true);
  await write(session, id("motor"), DataType.Boolean, false);
  await subscription.setPublishingMode(true);
  await until(3);
  assert.deepEqual(seen.map((v) => v.value.value), [false, true, false]);
  assert.ok(seen[1].sourceTimestamp <= seen[2].sourceTimestamp);
  await subscription.terminate();
}

async function main() {
  await certificates.initialize();
  const login = (password) => ({ type: ua.UserTokenType.UserName, userName: "ada", password });
  for (const way of [[openURL, Mode.None], [openURL, Mode.Sign], [guardedURL, Mode.SignAndEncrypt, login("sesame")]]) {
    const [client, session] = await connect(...way);
    const namespace = (await session.readNamespaceArray()).indexOf("urn:understudy");
    const renewed = new Promise((done) => client.once("security_token_renewed", done));
    for (const check of [browses, reads, writes, subscribes, () => renewed, reads]) {
      await check(session, (name) => `ns=${namespace};s=${name}`);
    }
    await session.close();
    await client.disconnect();
  }
  await assert.rejects(connect(guardedURL, Mode.SignAndEncrypt, login("guess")), /BadUserAccessDenied/);
  await assert.rejects(connect(guardedURL, Mode.SignAndEncrypt), /ANONYMOUS|anonymous/);
  await assert.rejects(connect(openURL, Mode.SignAndEncrypt, login("sesame")), /USERNAME|UserName/);
  console.log("all checks passed");
}

main().then(() => process.exit(0), (error) => {
  console.error(error);
  process.exit(1);
});
