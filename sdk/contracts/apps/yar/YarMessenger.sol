// SPDX-License-Identifier: MIT
pragma solidity ^0.8.24;

import {Math} from "@openzeppelin/contracts/utils/math/Math.sol";
import {YarApp} from "../../yar/YarApp.sol";
import {YarLib} from "../../yar/YarLib.sol";

/// Carries text to an address's inbox on another chain.
contract YarMessenger is YarApp {
    struct Message {
        uint256 initialChainId;
        address sender;
        uint256 timestamp;
        string message;
    }

    mapping(address receiver => Message[]) private _inboxes;

    event MessageReceived(address indexed receiver, address indexed sender, uint256 initialChainId, string message);

    constructor(address yarRequest_, address yarResponse_) YarApp(yarRequest_, yarResponse_) {}

    function sendTo(uint256 targetChainId, address receiver, string calldata message)
        external
        payable
        returns (YarLib.YarTX memory)
    {
        return _sendToPeer(targetChainId, abi.encodeCall(this.receiveMessage, (_msgSender(), receiver, message)));
    }

    function receiveMessage(address sender, address receiver, string calldata message) external {
        uint256 initialChainId = _checkPeer().initialChainId;
        _inboxes[receiver].push(Message(initialChainId, sender, block.timestamp, message));
        emit MessageReceived(receiver, sender, initialChainId, message);
    }

    /// At most `limit` messages from `offset`, oldest first, and how many there are in all.
    function getMessages(address receiver, uint256 offset, uint256 limit)
        external
        view
        returns (Message[] memory page, uint256 total)
    {
        Message[] storage inbox = _inboxes[receiver];
        total = inbox.length;
        page = new Message[](Math.min(limit, Math.saturatingSub(total, offset)));
        for (uint256 i = 0; i < page.length; i++) page[i] = inbox[offset + i];
    }
}
