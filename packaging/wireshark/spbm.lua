-- A Wireshark dissector for SPBM's frames, in every protocol. The manual's wire-format page and
-- the page of each protocol describe them.
--
--   tshark -X lua_script:spbm.lua -r capture.pcap     or copy it to ~/.local/lib/wireshark/plugins/

local spbm = Proto("spbm", "SPBM mesh multicast")
local ip = Dissector.get("ip")

local malformed = ProtoExpert.new("spbm.malformed", "Malformed frame", expert.group.MALFORMED, expert.severity.ERROR)
local unknown = ProtoExpert.new("spbm.unknown", "Unknown to this release", expert.group.UNDECODED, expert.severity.WARN)
local trailing = ProtoExpert.new("spbm.trailing", "Bytes after the message", expert.group.UNDECODED, expert.severity.NOTE)
spbm.experts = { malformed, unknown, trailing }

-- Fields. A field's filter name is spbm.NAME, and its label is its name in words.

local fields, sizes = {}, {}

local function label(name)
  return (name:gsub("^.*%.", ""):gsub("_", " "):gsub("^%l", string.upper))
end

local function declare(kind, size, names, display, values, mask)
  for name in names:gmatch("%S+") do
    sizes[name] = size
    fields[name] = ProtoField.new(label(name), "spbm." .. name, kind, values, display, mask)
  end
end

local NUMBERS = { ftypes.UINT8, ftypes.UINT16, ftypes.UINT24, ftypes.UINT32, [6] = ftypes.UINT64 }

local function numbers(size, names, values, mask)
  declare(NUMBERS[size], size, names, base.DEC, values, mask)
end

local function codes(size, names, mask)
  declare(NUMBERS[size], size, names, base.HEX, nil, mask)
end

local function from_zero(...)
  local values = {}
  for index, name in ipairs({ ... }) do
    values[index - 1] = name
  end
  return values
end

local PROTOCOL_NAMES = {
  "spbm", "spbm-classic", "cbf-basic", "cbf-area", "cbf-select", "odmrp", "maodv", "amdlm", "mdlm", "flood",
}

numbers(1, "version", nil, 0xf0)
numbers(1, "is_handshake", nil, 0x04)
numbers(1, "is_sealed", nil, 0x02)
numbers(1, "is_fragment", nil, 0x01)
numbers(1, "has_position", nil, 0x80)
numbers(1, "protocol", PROTOCOL_NAMES, 0x7f)
numbers(1, "type hop_limit hops hops_left count tier budget radius distance claim_version")
numbers(1, "is_bare broadcast_counter")
numbers(1, "link_failures walk.steps has_members")
numbers(2, "length group x y long_count fragment.number walk.crossing")
numbers(3, "fragment.offset fragment.total_length")
numbers(4, "sequence round group_sequence probe")
numbers(6, "stamp")
codes(1, "key")
codes(2, "area")
codes(3, "next_hop_tag")
codes(4, "epoch member receipt square walk.first_edge walk.marked_edge")
codes(6, "session")
declare(ftypes.ETHER, 6, "origin node source next_hop leader upstream")
declare(ftypes.BYTES, 0, "sealed_content authentication_tag tag group_bitmap fragment.data")

numbers(1, "route_kind", { [0] = "forward", [1] = "forward and answer", [0x80] = "rescue", [0x81] = "crowd" })
codes(1, "route.kind", 0xc0)
numbers(1, "route.offer", nil, 0x3c)
numbers(1, "route.repaired", nil, 0x02)
numbers(1, "route.cover", nil, 0x01)
numbers(1, "branch.answer_wanted", nil, 0x80)
numbers(1, "branch.count", nil, 0x7f)
numbers(1, "hello.starting", nil, 0x80)
numbers(1, "hello.has_id", nil, 0x40)
numbers(1, "hello.has_links", nil, 0x20)
numbers(1, "hello.broadcast_rate_code", nil, 0x1f)
numbers(1, "hello.hub_degree hello.non_members")
numbers(2, "hello.run hello.mtu")
codes(4, "link.tag", 0xfffff000)
numbers(4, "link.on_this_link", nil, 0x0800)
numbers(4, "link.in_tree", nil, 0x0400)
numbers(4, "link.delivery", from_zero("25%", "50%", "65%", "78%", "87%", "93%", "97%", "99%"), 0x0380)
numbers(4, "link.sender_is_hub", nil, 0x0040)
numbers(4, "link.weight", nil, 0x003f)
codes(4, "flow")
numbers(2, "highest request.sequence")
declare(ftypes.BYTES, 0, "request.bitmap")
numbers(1, "update.full", nil, 0x80)
numbers(1, "update.counter", nil, 0x7f)
codes(3, "greeting.tag", 0xfffff8)
numbers(3, "greeting.quality", nil, 0x06)
numbers(3, "greeting.answer_at_once", nil, 0x01)
numbers(2, "advert.scope", nil, 0xf800)
numbers(2, "advert.shared_tier", nil, 0x07c0)
numbers(2, "advert.detour", nil, 0x0030)
numbers(2, "advert.zone", from_zero("the sender's area", "another area", "no position"), 0x000c)
numbers(2, "advert.same_groups", nil, 0x0002)
numbers(2, "advert.doubted", nil, 0x0001)
numbers(1, "destination.kind", from_zero("square", "point", "neighbour", "node"), 0xc0)
numbers(1, "destination.walking", nil, 0x20)
numbers(1, "destination.tag_length", nil, 0x0f)
numbers(1, "cbf.repeated", nil, 0x20)
numbers(1, "cbf.course", from_zero("position", "hops", "arrived"), 0x18)
numbers(1, "cbf.role", from_zero("zone 0", "zone 1", "zone 2", "zone 3", "confirm", "offer", "hand over"), 0x07)
numbers(1, "odmrp.kind", from_zero("forwarding group", "join query", "flood"))
numbers(1, "odmrp.wants_acknowledgement", nil, 0x02)
numbers(1, "odmrp.was_named", nil, 0x01)
numbers(1, "maodv.purpose", from_zero("route from outside", "join", "repair", "merge"))
numbers(1, "maodv.action", from_zero("use the route", "join", "prune", "lead", "refuse a join"))
numbers(1, "amdlm.cause", from_zero("refresh", "join", "leave", "move"))
numbers(2, "amdlm.has_members", nil, 0x8000)
numbers(2, "amdlm.age", nil, 0x7fff)
numbers(4, "survey.number")
numbers(1, "survey.kind", from_zero("question", "answers", "receipt"))
numbers(1, "survey.serial survey.round")
numbers(2, "survey.cost survey.sought survey.airtime")
numbers(1, "report.has_position", nil, 0x80)
numbers(1, "report.mute", nil, 0x40)
numbers(1, "report.interface", nil, 0x3f)
numbers(1, "report.delivery_in report.delivery_out report.broadcasts report.link")
numbers(2, "report.group_count report.port")
declare(ftypes.FLOAT, 2, "report.kbit_per_second report.packets_per_second report.airtime_share")
declare(ftypes.STRING, 0, "report.name report.release message")
declare(ftypes.IPv4, 4, "ipv4_address")
declare(ftypes.IPv6, 16, "ipv6_address")
spbm.fields = fields

local function bits(value, shift, width)
  return math.floor(value / 2 ^ shift) % (2 ^ width)
end

-- A cursor adds what it reads to its tree. Reading past its end abandons the frame.

local Cursor = {}
Cursor.__index = Cursor

local function cursor(buffer, tree, pinfo, at, stop)
  return setmetatable({ buffer = buffer, tree = tree, pinfo = pinfo, at = at, stop = stop }, Cursor)
end

function Cursor:left()
  return self.stop - self.at
end

function Cursor:take(size)
  if size < 0 or size > self:left() then
    error(malformed)
  end
  self.at = self.at + size
  return size > 0 and self.buffer(self.at - size, size) or nil
end

-- Reads fields in turn, and returns the last one's value. Those joined by | share their bytes.
function Cursor:read(names)
  local value
  for word in names:gmatch("%S+") do
    local range = self:take(sizes[word:match("[^|]+")])
    for name in word:gmatch("[^|]+") do
      self.tree:add(fields[name], range)
    end
    value = range:len() <= 4 and range:uint() or nil
  end
  return value
end

function Cursor:peek()
  return self:left() > 0 and self.buffer(self.at, 1):uint() or error(malformed)
end

-- Reads a number that is narrower here than its field.
function Cursor:narrow(name, size)
  local range = self:take(size)
  self.tree:add(fields[name], range)
  return range:uint()
end

-- Reads a length of 1 byte, or of 2 with the top bit set.
function Cursor:varying_length()
  local range = self:take(self:peek() < 0x80 and 1 or 2)
  self.tree:add(fields.length, range, range:uint() % 0x8000)
  return range:uint() % 0x8000
end

-- Reads the upper half of an IEEE 754 single for each name.
function Cursor:half_floats(names)
  for name in names:gmatch("%S+") do
    local range = self:take(2)
    local value = range:uint()
    local exponent = bits(value, 7, 8)
    self.tree:add(fields[name], range, exponent == 0 and 0 or (1 + value % 128 / 128) * 2 ^ (exponent - 127))
  end
end

function Cursor:bytes(name, size)
  local range = self:take(size)
  if range then
    self.tree:add(fields[name], range)
  end
  return range
end

-- Reads under a heading. `what` is a function, or names for read.
function Cursor:part(title, what)
  local outer, start = self.tree, self.at
  self.tree = outer:add(self.buffer(math.min(start, self.buffer:len() - 1), 0), title)
  if type(what) == "string" then
    self:read(what)
  else
    what(self)
  end
  self.tree:set_len(self.at - start)
  self.tree = outer
end

function Cursor:list(count_field, title, what)
  for _ = 1, self:read(count_field) do
    self:part(title, what)
  end
end

function Cursor:until_end(title, what)
  while self:left() > 0 do
    self:part(title, what)
  end
end

function Cursor:finish()
  if self:left() > 0 then
    self.tree:add_tvb_expert_info(trailing, self:take(self:left()))
  end
end

-- Reads a length unless it is given, and then exactly that much under a heading.
function Cursor:block(title, what, known_size)
  local size, stop = known_size or self:read("length"), self.stop
  if size > self:left() then
    error(malformed)
  end
  self.stop = self.at + size
  self:part(title, what)
  self:finish()
  self.stop = stop
end

-- What several protocols share.

local function nothing() end

local function groups(c)
  local count = c:read("count")
  if count == 255 then
    c:bytes("group_bitmap", 512)
  else
    c:read(string.rep("group ", count))
  end
end

local function destination(c)
  local first = c:read("destination.kind|destination.walking|destination.tag_length")
  c:read(({ "square", "x y", "node", "node x y" })[bits(first, 6, 2) + 1])
  c:bytes("tag", first % 16)
  if bits(first, 5, 1) == 1 then
    c:part("Perimeter walk", "x y walk.crossing walk.first_edge walk.marked_edge walk.steps")
  end
end

local function geographic_route(c)
  c:read("link_failures")
  c:until_end("Destination", destination)
end

-- spbm and the three kinds of CBF.

local function advert(c)
  c:read("member claim_version distance")
  local flags = c:read("advert.scope|advert.shared_tier|advert.detour|advert.zone|advert.same_groups|advert.doubted")
  c:read(({ "x y", "area x y", "" })[bits(flags, 2, 2) + 1] or error(malformed))
  if bits(flags, 1, 1) == 0 then
    c:part("Groups", groups)
    c:list("count", "Groups of a larger piece", function()
      c:read("tier")
      groups(c)
    end)
  end
end

local function update(c)
  c:read("update.full|update.counter")
  c:list("count", "Greeting", "greeting.tag|greeting.quality|greeting.answer_at_once")
  c:list("long_count", "Advert", advert)
end

local function hello(c)
  local first = c:read("hello.starting|hello.has_id|hello.has_links|hello.broadcast_rate_code")
  c:read(bits(first, 6, 1) == 1 and "node" or "")
  c:part("Groups", groups)
  if bits(first, 5, 1) == 1 then
    c:read("hello.run hello.mtu hello.hub_degree")
    c:list("count", "Link", "link.tag|link.on_this_link|link.in_tree|link.delivery|link.sender_is_hub|link.weight")
    c:list("count", "Popular group", "group hello.non_members")
  end
end

-- Release 1.0.0 sends no hello. A summary follows the hellos that have links.
local function update_and_hello(c)
  update(c)
  if c:left() > 0 then
    local has_links = bits(c:peek(), 5, 1) == 1
    c:part("Hello", hello)
    if has_links then
      c:list("count", "Summary", function()
        c:read("group")
        c:list("count", "Flow", "flow highest")
      end)
    end
  end
end

local function ping(c)
  if c:left() > 0 then
    c:read("flow highest")
  end
end

local function request(c)
  local highest = c:read("flow highest")
  local bitmap = c:bytes("request.bitmap", math.min(8, c:left())) or error(malformed)
  for back = 0, 8 * bitmap:len() - 1 do
    local byte = bitmap:range(math.floor(back / 8), 1)
    if bits(byte:uint(), back % 8, 1) == 1 then
      c.tree:add(fields["request.sequence"], byte, (highest - back) % 0x10000):set_generated()
    end
  end
end

local function is_broadcast(c)
  return c.pinfo.dl_dst == Address.ether("ff:ff:ff:ff:ff:ff")
end

local function targets(c)
  c:list("count", "Destination", "member tier budget")
end

local function branch(c)
  for _ = 1, c:read("branch.answer_wanted|branch.count") % 0x80 do
    c:part("Destination", "member tier budget")
  end
end

-- The floods, and the routes of release 1.0.0.
local function long_route(c)
  local kind = c:read("route_kind")
  if kind == 0x80 then
    c:read("radius hops_left")
    targets(c)
  elseif kind == 0x81 then
    c:read("square")
  elseif kind > 1 then
    error(unknown)
  elseif not is_broadcast(c) then
    targets(c)
  else
    c:until_end("Next hop", function()
      c:read("next_hop_tag")
      targets(c)
    end)
  end
end

local function spbm_route(c)
  if c:peek() < 0xc0 then
    return long_route(c)
  end
  c:read("route.kind|route.offer|route.repaired|route.cover")
  if is_broadcast(c) then
    c:read("broadcast_counter")
    c:until_end("Next hop", function()
      c:narrow("next_hop_tag", 2)
      branch(c)
    end)
  else
    branch(c)
  end
end

local function claims(c)
  c:until_end("Claim", function()
    local first = c:read("cbf.repeated|cbf.course|cbf.role")
    c:read("tier member")
    c:read(({ "claim_version x y", "hops", "" })[bits(first, 3, 2) + 1] or error(malformed))
  end)
end

local function cbf_route(c)
  if c:left() > 0 and c:peek() >= 0x80 then
    long_route(c)
  else
    claims(c)
  end
end

local function notice(c)
  c:read("origin epoch sequence")
  c:block("Claims", claims)
end

-- AMDLM and MDLM.

local function server(c)
  c:read("group square")
  c:list("long_count", "Link", "square amdlm.has_members|amdlm.age")
end

local function routed(title, what)
  return function(c)
    c:read("hops_left")
    c:block(title, what)
    c:block("Route", geographic_route)
  end
end

local function server_beacon(c)
  c:part("Groups", groups)
  c:list("count", "Server", server)
end

-- Each protocol's data route and its messages by type, in the order of PROTOCOL_NAMES.

local function list_of(title, what)
  return function(c)
    c:list("count", title, what)
  end
end

local STANDING = " leader group_sequence hops "
local CBF = { route = cbf_route, { "Update", update }, [32] = { "Notice", notice } }
local SERVERS = {
  route = geographic_route,
  { "Beacon", server_beacon },
  { "Report", routed("Report", "group square has_members amdlm.cause") },
  { "Handover", routed("Server", server) },
}
local PROTOCOLS = {
  {
    route = spbm_route,
    { "Update", update_and_hello },
    { "Answer", "receipt" },
    { "Warning", "node" },
    { "Ping", ping },
    { "Request", request },
  },
  {
    route = geographic_route,
    { "Beacon", nothing },
    { "Announce", groups },
    {
      "Update",
      function(c)
        c:read("origin epoch sequence square")
        groups(c)
      end,
    },
  },
  CBF,
  CBF,
  CBF,
  {
    route = "odmrp.kind hops",
    { "Join reply", list_of("Entry", "source group round next_hop odmrp.wants_acknowledgement|odmrp.was_named") },
    { "Join acknowledgement", "source group round" },
  },
  {
    route = nothing,
    { "Route request", "origin epoch sequence group maodv.purpose" .. STANDING .. "hops_left" },
    { "Route reply", "origin epoch sequence group" .. STANDING .. "distance" },
    { "Activation", "maodv.action group origin" },
    { "Group hello", "origin epoch sequence group group_sequence hops" },
    { "Hello", list_of("Tree", "group" .. STANDING .. "upstream") },
  },
  SERVERS,
  SERVERS,
  { route = nothing },
}

-- What nodes say under every protocol.

local function address(c)
  c:read(({ [4] = "ipv4_address", [16] = "ipv6_address" })[c:narrow("length", 1)] or error(malformed))
end

local function place(c, flags)
  c:read(c:read(flags) >= 0x80 and "x y" or "")
end

local function report(c)
  c:read("node area")
  place(c, "report.has_position")
  c:bytes("report.name", c:narrow("length", 1))
  c:bytes("report.release", c:narrow("length", 1))
  c:list("count", "Address", address)
  c:read("report.group_count")
  c:list("count", "Group", address)
  c:list("count", "Link", function()
    c:read("node")
    place(c, "report.has_position|report.mute|report.interface")
    c:read("report.delivery_in report.delivery_out")
    c:half_floats("report.kbit_per_second")
  end)
  c:list("count", "Flow", function()
    c:read("source")
    c:part("Source", address)
    c:part("Group", address)
    c:read("report.port")
    c:half_floats("report.packets_per_second report.kbit_per_second report.airtime_share")
  end)
  c:list("count", "Carriage", function()
    address(c)
    c:read("report.broadcasts")
    c:list("count", "From", "report.link")
    c:list("count", "To", "report.link")
  end)
end

local function survey(c)
  local kind = c:read("survey.number survey.kind")
  c:read(from_zero("node survey.round survey.cost", "survey.serial", "survey.serial")[kind] or error(unknown))
  if kind == 0 then
    c:until_end("Sought", "survey.sought")
  end
  while kind == 1 and c:left() > 0 do
    c:read("survey.airtime")
    c:block("Report", report)
  end
end

local function path(c)
  c:read("probe")
  c:read(string.rep("node ", c:read("count")))
end

local NODE_TYPES = { [0xf0] = { "Trace answer", path }, [0xf2] = { "Survey", survey } }

-- Messages that travel as data, by their tags.
local NODE_MESSAGES = {
  TRAC = function(c)
    c:read("probe")
    -- A count of 65 says that the path was too long for the 64 places.
    local filled = math.min(64, c:read("count"))
    c:read(string.rep("node ", filled))
    c:take(6 * (64 - filled))
  end,
  ADDR = function(c)
    c:list("count", "Joined", address)
    c:list("count", "Sought", address)
  end,
  ["VIA "] = function(c, root)
    ip:call((c:take(c:left()) or error(malformed)):tvb(), c.pinfo, root)
  end,
  SURV = function(c)
    c:read("survey.number")
  end,
  SURA = function(c)
    c:read("survey.number")
    report(c)
  end,
}

-- Where the payload starts in a packet that is UDP from and for port 0, or nil.
local function node_message_offset(packet)
  local function number(at, size)
    return at + size <= packet:len() and packet:range(at, size):uint() or -1
  end
  local first = number(0, 1)
  local ipv4 = bits(first, 4, 4) == 4
  local udp = ipv4 and number(9, 1) == 17 and number(6, 2) % 0x2000 == 0 or not ipv4 and number(6, 1) == 17
  local header = ipv4 and 4 * (first % 16) or 40
  return udp and number(header, 4) == 0 and header + 8 or nil
end

-- The body and the envelope.

local BARE, FIRST_NODE_TYPE, BUNDLE = 0x80, 0xf0, 0xf1

-- Adds to the Info column what no later dissector can wipe out.
local function tell(c, text)
  c.pinfo.cols.info:append(text)
  c.pinfo.cols.info:fence()
end

local function data(c, protocol, bare, root)
  c:part("Data", function()
    c:read("origin")
    c:narrow("epoch", bare and 3 or 4)
    c:narrow("sequence", bare and 2 or 4)
    c:read("hop_limit")
    c:block("Route", protocol.route, c:narrow("length", bare and 1 or 2))
  end)
  local start = c.at
  local packet = c:take(c:left()) or error(malformed)
  c.pinfo.cols.protocol:append("/")
  c.pinfo.cols.protocol:fence()
  tell(c, ": ")
  ip:call(packet:tvb(), c.pinfo, root)
  local offset = node_message_offset(packet)
  if offset then
    c.at = start
    c:take(offset)
    c:part("Node message", function()
      local tag = c:bytes("message", 4):string()
      local read = NODE_MESSAGES[tag] or error(unknown)
      tell(c, " " .. tag)
      read(c, root)
    end)
  end
end

-- Reads a type. A bare one is shown as the type that it stands for, so that one filter finds both.
local function read_type(c)
  local range = c:take(1)
  local bare = range:uint() >= BARE and range:uint() < FIRST_NODE_TYPE
  local kind = range:uint() - (bare and BARE or 0)
  c.tree:add(fields.type, range, kind)
  c.tree:add(fields.is_bare, range, bare and 1 or 0):set_generated()
  return kind, bare
end

local function message(c, protocol, kind, bare, root)
  local known = kind == 0 and { "Data" } or NODE_TYPES[kind] or protocol[kind] or error(unknown)
  tell(c, known[1])
  if kind == 0 then
    data(c, protocol, bare, root)
  else
    c:part(known[1], known[2])
  end
  c:finish()
end

-- Marks a fault where it is found. An error in this script is no fault of the frame.
local function guarded(read, c, ...)
  local tree = c.tree
  local ok, fault = pcall(read, c, ...)
  if type(fault) == "string" then
    error(fault, 0)
  elseif not ok then
    tree:add_proto_expert_info(fault)
  end
end

-- As in a node, a part that cannot be read does not spoil the next.
local function bundle(c, protocol, root)
  local separator = "Bundle of "
  repeat
    c:part("Part", function()
      local kind, bare = read_type(c)
      local size = c:varying_length()
      local part = cursor(c.buffer, c.tree, c.pinfo, c.at, c.at + size)
      c:take(size)
      if kind == BUNDLE then
        error(malformed)
      end
      tell(c, separator)
      guarded(message, part, protocol, kind, bare, root)
    end)
    separator = "; "
  until c:left() == 0
end

local function body(c, root)
  local first = c:read("has_position|protocol")
  local kind, bare = read_type(c)
  c:read(first >= 0x80 and "area x y" or "area")
  local protocol = PROTOCOLS[first % 0x80] or error(unknown)
  c.pinfo.cols.info = PROTOCOL_NAMES[first % 0x80] .. " "
  if kind == BUNDLE then
    bundle(c, protocol, root)
  else
    message(c, protocol, kind, bare, root)
  end
end

-- Bodies that lack fragments, by sender and number; whole ones, by the frame that completed them.
local partial, whole

function spbm.init()
  partial, whole = {}, {}
end

local function collect(key, offset, total, piece)
  local pieces = partial[key] or {}
  partial[key] = pieces
  pieces[offset] = piece:raw()
  local ordered, at = {}, 0
  while pieces[at] do
    ordered[#ordered + 1] = pieces[at]
    at = at + #pieces[at]
  end
  if at == total then
    partial[key] = nil
    return table.concat(ordered)
  end
end

local function fragment(c, root)
  local number = c:read("fragment.number")
  local offset = c:read("fragment.offset")
  local total = c:read("fragment.total_length")
  local piece = c:bytes("fragment.data", c:left()) or error(malformed)
  local frame = c.pinfo.number
  c.pinfo.cols.info = string.format("Fragment at %d of %d bytes", offset, total)
  if whole[frame] == nil then
    whole[frame] = collect(tostring(c.pinfo.dl_src) .. number, offset, total, piece) or false
  end
  if whole[frame] then
    local buffer = ByteArray.new(whole[frame], true):tvb("Reassembled body")
    body(cursor(buffer, c.tree, c.pinfo, 0, total), root)
  end
end

local function envelope(c, root)
  local first = c:read("version|is_handshake|is_sealed|is_fragment")
  local length = c:read("length")
  if length > c:left() then
    error(malformed)
  end
  c.stop = c.at + length
  if first == 0x10 then
    body(c, root)
  elseif first == 0x11 then
    fragment(c, root)
  else
    c.pinfo.cols.info = ({ [0x12] = "Sealed", [0x13] = "Sealed fragment", [0x16] = "Handshake" })[first]
      or error(unknown)
    c:read("key session stamp")
    c:bytes("sealed_content", c:left() - 16)
    c:bytes("authentication_tag", 16)
  end
end

function spbm.dissector(buffer, pinfo, root)
  pinfo.cols.protocol = "SPBM"
  local tree = root:add(spbm, buffer())
  if buffer:len() == 0 then
    pinfo.cols.info = "Twin call"
    -- A dissector that reports no bytes read counts as having refused the frame.
    return 1
  end
  guarded(envelope, cursor(buffer, tree, pinfo, 0, buffer:len()), root)
end

-- For another radio.ethertype, use Decode As.
DissectorTable.get("ethertype"):add(0x88b5, spbm)
