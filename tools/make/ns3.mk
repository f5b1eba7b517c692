.PHONY: test-ns3

# The simulator's OFDM radio against ns-3's.
test-ns3: build/ns3-judge
	$(MVN) --quiet -pl lab -am test -Dtest=Ns3Judge -Dsurefire.failIfNoSpecifiedTests=false

build/ns3-judge: lab/src/test/ns3/judge.cc tools/make/ns3.mk
	@tools/install-packages tools/packages/build.txt tools/packages/extra/ns3.txt
	mkdir -p $(@D)
	$(CXX) -std=c++17 -O1 -Wall -Wextra -o $@ $< \
	  -lns3-wifi -lns3-mobility -lns3-propagation -lns3-network -lns3-core
